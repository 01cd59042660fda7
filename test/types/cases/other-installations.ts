// A class that one installation made may go to the container of another, so the members that the
// compiler reads keep the names that they had in 0.3.
import { createContainer, MethodObject, option, param, Service, token } from 'callwire';

const Send = token<() => void>('send');
class Double extends MethodObject({ n: param<number>() }) {
  call() {
    return this.n * 2;
  }
}
class Mailer extends Service({ from: option<string>(), send: Send }) {}

// What 0.3 reads from our classes.
export const doubled: number = ({} as Double)['~function'](1);
export const collaborator: Mailer['~collaborators'] = 'send';
export const field: keyof ReturnType<Mailer['~fields']> = 'from';

// What we read from the classes of 0.3.
declare const OldDouble: new (useStaticCallInsteadOfNew: never) => {
  readonly '~function': (n: number) => number;
};
declare const OldMailer: new (options: { from: string; send?: () => void }) => {
  readonly '~collaborators': 'send';
};
const app = createContainer();
export const result: number = app.call(OldDouble, 1);
app.create(OldMailer, { from: 'Fry' });
