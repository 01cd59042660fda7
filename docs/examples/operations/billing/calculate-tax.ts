import { MethodObject, option, param } from 'callwire';
import { TaxRate } from '../tokens.ts';

export default class CalculateTax extends MethodObject({
  price: param<number>(),
  dutyfree: option().default(() => false),
  rate: TaxRate,
}) {
  call() {
    return this.dutyfree ? 0 : this.price * this.rate;
  }
}
