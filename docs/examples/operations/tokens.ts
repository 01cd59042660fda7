import { valueToken } from 'callwire';

export const TaxRate = valueToken('taxRate', { default: 0.1 });
