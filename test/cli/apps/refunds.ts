import { createContainer, group, injected, lazy, MethodObject, token } from 'callwire';

const operation = (name, fields = {}) =>
  ({
    [name]: class extends MethodObject(fields) {
      call = () => name;
    },
  })[name];
const pass = (next) => next();

const Refund = operation('Refund', { again: lazy(() => Refund) });
const Charge = operation('Charge');
const Refunder = token('refunder', { default: Refund });

export default createContainer()
  .registerAll({
    refund: Refund,
    unusedName: Refund,
    charge: Charge,
    plain: () => 1,
    lambda: injected({ refund: Refund }, () => 1),
    cancel: operation('Cancel', { refund: Refund }),
    chargeback: operation('Chargeback', { refund: Refunder }),
    byName: operation('ByName', { refund: 'refund' }),
    checkout: operation('Checkout', { charge: Charge }),
  })
  .add(group('afterReturn'), 'refund', Refund)
  .wrap('refund', pass)
  .wrap('plain', pass)
  .wrap(Charge, pass);
