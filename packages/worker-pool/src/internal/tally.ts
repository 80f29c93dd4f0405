import * as Metric from "effect/Metric"
import * as MetricKey from "effect/MetricKey"
import type * as MetricKeyType from "effect/MetricKeyType"
import type { Metrics } from "./service.js"

/** A plain number, mirrored to a Metric without Effect's runtime. Pools of one name add up there. */
class Count {
  value = 0
  /** Its series starts at the first change. */
  private modify: ((amount: number) => void) | undefined = undefined

  constructor(private readonly key: MetricKey.MetricKey<MetricKeyType.MetricKeyType<number, unknown>>) {}

  add(amount: number): void {
    this.value += amount
    this.modify ??= Metric.globalMetricRegistry.get(this.key).modify
    this.modify(amount)
  }
}

/** A pool's counts. */
export type Tally = Readonly<Record<keyof Metrics, Count>>

/** Counts that start at zero. */
export const makeTally = (pool: string): Tally => {
  const label = MetricKey.tagged("spillway.pool", pool)
  const gauge = (name: string, description: string): Count =>
    new Count(label(MetricKey.gauge(`spillway.pool.${name}`, { description })))
  const counter = (name: string, description: string): Count =>
    new Count(label(MetricKey.counter(`spillway.pool.${name}`, { description, incremental: true })))
  return {
    size: gauge("size", "The most tasks that run at once"),
    queued: gauge("queued", "Tasks waiting for a worker or for the limiter"),
    running: gauge("running", "Tasks that are running"),
    completed: counter("completed", "Tasks that ended in success"),
    failed: counter("failed", "Tasks that ended in a typed error"),
    died: counter("died", "Tasks that ended in a defect")
  }
}
