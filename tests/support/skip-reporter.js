/** Says which tests were skipped and why. With MONTY_FORBID_SKIPS set, a skip fails the run. */
export default class SkipReporter {
  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => [...module.children.allTests('skipped')]);
    for (const test of skipped) {
      console.log(`Skipped: ${test.fullName} (${test.result().note ?? 'no reason given'})`);
    }
    if (skipped.length > 0 && process.env.MONTY_FORBID_SKIPS) {
      console.error('No test may be skipped in this run.');
      process.exitCode = 1;
    }
  }
}
