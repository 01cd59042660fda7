import { injected, token } from 'callwire';
import refunds from './refunds.js';

const pass = (next) => next();
const [Ping, Pong] = [token('ping'), token('pong')];

export default refunds
  .register(
    'lacking',
    injected({ gone: token('gone') }, () => 1),
  )
  .register(Ping, Pong)
  .register(Pong, Ping)
  .wrap('lacking', pass)
  .wrap(Ping, pass);
