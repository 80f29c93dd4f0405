/** A quicker `Scope.extend`, which is otherwise the largest part of what wrapping adds to a request. */
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as FiberRef from "effect/FiberRef"
import * as Scope from "effect/Scope"

/**
 * Runs an effect in a scope, and then goes on outside it. It has no mask of its own, so it must run where it cannot be
 * interrupted; `effect` itself may be interruptible.
 */
export const inScope = <A, E, B, E2, R>(
  scope: Scope.Scope,
  effect: Effect.Effect<A, E, Scope.Scope>,
  next: (value: A) => Effect.Effect<B, E2, R>
): Effect.Effect<B, E | E2, R> =>
  Effect.withFiberRuntime<B, E | E2, R>(({ currentContext }) => {
    const enter = FiberRef.set(FiberRef.currentContext, Context.add(currentContext, Scope.Scope, scope))
    const leave = FiberRef.set(FiberRef.currentContext, currentContext)
    return Effect.matchCauseEffect(Effect.zipRight(enter, effect as Effect.Effect<A, E>), {
      onFailure: (cause) => Effect.zipRight(leave, Effect.failCause(cause)),
      onSuccess: (value) => Effect.flatMap(leave, () => next(value))
    })
  })
