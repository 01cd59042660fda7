import { createContainer, method, objectToken, valueGroup } from 'callwire';

const Users = objectToken('users');

class Controller {
  constructor(users) {
    this.list = () => users.all();
  }
}

export default () =>
  createContainer()
    .register(Users, { all: () => ['ada'] })
    .wrap(Users, (inner) => inner)
    .register(Controller, [Users])
    .add(valueGroup('plugins'), 'first', {})
    .register('list', method(Controller, 'list'));
