// Finds the first integer for each combination of results that a group of named rules can give.
import { createContainer, group, MethodObject, option } from 'callwire';

const Rules = group<(n: number) => boolean>('rules');

class FindFirsts extends MethodObject({ bound: option().default(() => 1000), rules: Rules }) {
  call() {
    const unfound = new Set(combinationsOf(Object.keys(this.rules(1))).map(describe));
    const firsts: number[] = [];
    for (let n = 1; n <= this.bound && unfound.size > 0; n++) {
      const holding = Object.entries(this.rules(n)).filter(([, holds]) => holds);
      if (unfound.delete(describe(holding.map(([name]) => name)))) firsts.push(n);
    }
    return { firsts, unfound: [...unfound] };
  }
}

function combinationsOf(names: string[]): string[][] {
  return names.reduce<string[][]>(
    (found, name) => [...found, ...found.map((others) => [...others, name])],
    [[]],
  );
}

function describe(holding: string[]) {
  return holding.join(' and ') || 'none';
}

function report({ firsts, unfound }: { firsts: number[]; unfound: string[] }) {
  console.log(`${firsts.length} found: ${firsts.join(', ')}`);
  if (unfound.length > 0) console.log(`Not found: ${unfound.join('; ')}`);
}

const app = createContainer()
  .add(Rules, 'divisible by 5', (n) => n % 5 === 0)
  .add(Rules, 'divisible by 7', (n) => n % 7 === 0);
report(app.call(FindFirsts));

app.add(Rules, 'contains a 5', (n) => String(n).includes('5'));
app.add(Rules, 'contains a 7', (n) => String(n).includes('7'));
report(app.call(FindFirsts));

const exclusive = createContainer()
  .add(Rules, 'even', (n) => n % 2 === 0)
  .add(Rules, 'odd', (n) => n % 2 === 1);
report(exclusive.call(FindFirsts, { bound: 100 }));
