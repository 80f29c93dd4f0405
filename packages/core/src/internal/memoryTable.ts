import { StoreError } from "../Errors.js"
import { evaluate } from "./evaluate.js"
import type { Key, Outcome, State, Step } from "./model.js"

type Partitions = Map<string, State>

/** Each new record pays for checking this many old ones, so sweeping outruns any churn. */
const SWEEP_PER_INSERT = 3

/** How many records a full sweep gets through in a millisecond, roughly. It spaces such sweeps out. */
const SWEPT_PER_MILLI = 2_000

/** Records in nested maps, which spares building a key for each lookup. Expired ones are swept a few at a time. */
export class MemoryTable {
  size = 0
  private readonly resources = new Map<string, Map<string, Partitions>>()
  private sweeper: Generator<void, void, number> | undefined
  private nextFullSweep = -Infinity

  constructor(private readonly capacity: number) {}

  get({ resource, name, partition }: Key): State | undefined {
    return this.resources.get(resource)?.get(name)?.get(partition)
  }

  apply(step: Step, now: number): Outcome | StoreError {
    const { entries } = step
    const stored = entries.map(this.get, this)
    const outcome = evaluate(step, stored, now)
    const { states } = outcome
    if (states === stored) return outcome
    let added = 0
    for (let index = 0; index < states.length; index++)
      if (stored[index] === undefined && states[index] !== undefined) added++
    if (added > 0 && this.size + added > this.capacity)
      return this.sweepWhenFull(now) ? this.apply(step, now) : this.full()
    for (let index = 0; index < states.length; index++) {
      const entry = entries[index]!
      if (states[index] !== stored[index]) this.partitionsOf(entry).set(entry.partition, states[index]!)
    }
    this.size += added
    if (added > 0) this.sweep(added * SWEEP_PER_INSERT, now)
    return outcome
  }

  /** The keys of unexpired records: one resource's, or all. */
  *keys(now: number, only?: string): Generator<Key> {
    for (const [resource, names] of this.resources) {
      if (only !== undefined && resource !== only) continue
      for (const [name, partitions] of names) {
        for (const [partition, state] of partitions) if (state.expiresAt > now) yield { resource, partition, name }
      }
    }
  }

  clear(resource?: string, partition?: string): void {
    for (const [name, names] of this.resources) {
      if (resource !== undefined && name !== resource) continue
      for (const partitions of names.values()) {
        this.size -= partitions.size
        if (partition === undefined) partitions.clear()
        else partitions.delete(partition)
        this.size += partitions.size
      }
    }
  }

  /** Checks the next `count` records, or as many as are left in this round, and deletes the expired. */
  sweep(count: number, now: number): void {
    this.sweeper ??= this.round(now)
    for (let checked = 0; checked < count; checked++) {
      if (this.sweeper.next(now).done !== true) continue
      this.sweeper = undefined
      return
    }
  }

  private *round(start: number): Generator<void, void, number> {
    let now = start
    for (const [resource, names] of this.resources) {
      for (const [name, partitions] of names) {
        for (const [partition, state] of partitions) {
          if (state.expiresAt <= now && partitions.delete(partition)) this.size--
          now = yield
        }
        if (partitions.size === 0) names.delete(name)
      }
      if (names.size === 0) this.resources.delete(resource)
    }
  }

  /** Says whether it freed anything. */
  private sweepWhenFull(now: number): boolean {
    if (now < this.nextFullSweep) return false
    const before = this.size
    this.sweeper = undefined
    this.sweep(Infinity, now)
    this.nextFullSweep = now + 1 + this.size / SWEPT_PER_MILLI
    return this.size < before
  }

  private partitionsOf({ resource, name }: Key): Partitions {
    let names = this.resources.get(resource)
    if (names === undefined) this.resources.set(resource, (names = new Map()))
    let partitions = names.get(name)
    if (partitions === undefined) names.set(name, (partitions = new Map()))
    return partitions
  }

  private full(): StoreError {
    return new StoreError({
      message: `The memory store is full: it holds ${this.capacity} live records and forgets none. Raise its capacity, or use another store.`
    })
  }
}
