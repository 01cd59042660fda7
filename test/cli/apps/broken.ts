import { createContainer, factory, token } from 'callwire';

const app = createContainer().register(
  'loop',
  factory({ self: 'loop' }, () => process.exit(9)),
);
for (let i = 0; i < 30; i++) app.register(`name ${i}`, token(`missing ${i}`));

export default app;
