/** Ends a check: prints its problems and fails, or says what passed. */
export function report(problems, success) {
  for (const problem of problems) console.error(problem);
  if (problems.length > 0) process.exitCode = 1;
  else console.log(success);
}
