// Takes the place of `inversify` in the builds for Node, and at the edge. A program that builds no
// singleton never evaluates inversify.
import { evaluate } from 'inlined:inversify';

let inversify;

export function Container(options) {
  inversify ??= evaluate();
  return new inversify.Container(options);
}
