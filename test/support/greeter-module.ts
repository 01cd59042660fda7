export const greeting = 'Hello';

export function call(name) {
  return `${greeting} ${name}`;
}

export function shout(name) {
  return call(name).toUpperCase();
}
