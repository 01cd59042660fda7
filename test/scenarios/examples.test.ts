import { expect } from 'chai';
import { linesFrom } from '../support/run.js';
import { deliveryStory } from './delivery-story.js';

describe('the example programs', () => {
  it('deliver a package', async () => {
    expect(await linesFrom('docs/examples/delivery.ts')).to.eql(deliveryStory);
  });

  it('hold one contest with six notifiers', async () => {
    expect(await linesFrom('docs/examples/contest.ts')).to.eql([
      'Printed for entrant 1: You won!',
      'E-mail to entrant 1: You won!',
      'SMS: You won!',
      'The contest page posts to entrant 1: You won!',
      'Postcard to entrant 1: You won!',
      'Recorded for entrant 1: You won!',
    ]);
  });

  it('find the first integer for each combination of rules, within a bound', async () => {
    expect(await linesFrom('docs/examples/rules.ts')).to.eql([
      '4 found: 1, 5, 7, 35',
      '16 found: 1, 5, 7, 10, 14, 17, 35, 51, 56, 57, 70, 75, 140, 170, 175, 357',
      '2 found: 1, 2',
      'Not found: none; even and odd',
    ]);
  });
});
