// One contestant's process: it runs a round for each line that it reads, and prints the sample.
import { createInterface } from "node:readline"
import { Effect, Logger, LogLevel, Stream } from "effect"
import { groups } from "./cases.js"

const [group, id, name, venue] = process.argv.slice(2) as [string, string, string, string]
const contestant = (await groups[group]!()).find((each) => each.id === id)!.contestants[name]!

await Effect.gen(function* () {
  const round = yield* contestant(JSON.parse(venue))
  const lines = Stream.fromAsyncIterable(createInterface({ input: process.stdin }), (error) => error)
  // V8 decides for good, at its next collection, which objects are long-lived. Left to chance, one that falls in the
  // first instant of load halves a contestant's speed.
  globalThis.gc!()
  console.log("ready")
  yield* Stream.runForEach(lines, (index) =>
    Effect.map(round(Number(index)), (sample) => console.log(`round ${index} ${JSON.stringify(sample)}`))
  )
}).pipe(Effect.scoped, Logger.withMinimumLogLevel(LogLevel.Error), Effect.runPromise)
process.exit()
