/** What docs/examples/delivery.ts prints, wherever it runs. */
export const deliveryStory = [
  'With the defaults, and no container:',
  '  Note: a package is leaving Earth',
  '  Old Bessie flew it from Earth to Mars',
  'With registered collaborators:',
  '  SMS: your package is on its way to Mars',
  '  A drone dropped it on Mars',
  'By name, through a method object:',
  '  A drone dropped it on Venus',
  'With a fake swapped into the package that is already built:',
  '  No SMS went out, and the fake recorded 1 call',
  'Restored:',
  '  SMS: your package is on its way to Mars',
];
