// One contest, written once, with six kinds of notifier.
import {
  construct,
  createContainer,
  method,
  MethodObject,
  option,
  optional,
  param,
  send,
  Service,
  token,
  valueToken,
  type Container,
} from 'callwire';
import { recorder } from 'callwire/testing';

interface User {
  readonly name: string;
  sendSms(message: string): void;
}
type Notify = (user: User, message: string) => void;

const Notifier = token<Notify>('notifier');

class Contest extends Service({
  entrants: option<[User, ...User[]]>(),
  notifier: optional(Notifier),
}) {
  chooseWinner() {
    const [winner] = this.entrants;
    const notify = this.notifier ?? method(this, 'sendEmail');
    notify(winner, 'You won!');
  }

  sendEmail(user: User, message: string) {
    console.log(`E-mail to ${user.name}: ${message}`);
  }
}

const Printer = token<Notify>('printer', {
  default: (user, message) => console.log(`Printed for ${user.name}: ${message}`),
});

const Credentials = valueToken<{ page: string }>('credentials');

class FacebookNotifier {
  readonly #page: string;

  constructor(credentials: { page: string }) {
    this.#page = credentials.page;
  }

  call(user: User, message: string) {
    console.log(`${this.#page} posts to ${user.name}: ${message}`);
  }
}

class SendPostcard extends MethodObject({ user: param<User>(), message: param<string>().at(1) }) {
  call() {
    console.log(`Postcard to ${this.user.name}: ${this.message}`);
  }
}

function hold(container: Container) {
  const entrant: User = { name: 'entrant 1', sendSms: (message) => console.log(`SMS: ${message}`) };
  container.create(Contest, { entrants: [entrant] }).chooseWinner();
}

const app = createContainer().register(Credentials, { page: 'The contest page' });
const fake = recorder<Notify>();

hold(app.with(Notifier, Printer));
hold(app);
hold(app.with(Notifier, send('sendSms')));
hold(app.with(Notifier, construct(FacebookNotifier, { args: [Credentials] })));
hold(app.with(Notifier, SendPostcard));
hold(app.with(Notifier, fake));
for (const [user, message] of fake.calls) console.log(`Recorded for ${user.name}: ${message}`);
