/**
 * What one node does for an engine, without knowing which engine it is. {@code
 * docs/architecture.md} follows a deployment and a call through it.
 *
 * <h2>Threads</h2>
 *
 * <ul>
 *   <li><b>The engine's threads</b> read a routing table, and add to buffers. Once a definition is
 *       loaded, they never solve, wait for a solve or use the store. A loading thread fills new
 *       objects, which no other thread sees until they are registered.
 *   <li><b>The sync thread</b> ({@code SyncLoop}) is the one writer: of stored documents and this
 *       node's copies of them, of the catalog, and of routing tables. State that only it uses has
 *       no lock. It never solves, so a long solve does not delay the exchange with other nodes.
 *   <li><b>The solver thread</b> turns immutable requests into immutable results, and hands them
 *       back to the sync thread.
 *   <li>An engine with workers surveys their tasks on a thread of its own, which counts as one of
 *       the engine's.
 * </ul>
 *
 * <h2>Locks</h2>
 *
 * <p>A thread that holds a lock takes only those further down this list. None is held during a
 * solve or while the store is used.
 *
 * <ol>
 *   <li>{@code TaskWatch} or {@code BatchTimer}
 *   <li>{@code CapacityTracker} (pick and count in one step), {@code Bill} (check and charge in one
 *       step) or {@code Provider} (one observation)
 *   <li>{@code Selector}, {@code Breaker} or {@code LoadBalancer}
 *   <li>{@code Load}, {@code Throttler}, {@code SlowStart}, {@code RetryBudget} or {@code
 *       ProviderPool}
 *   <li>{@code WriteBehind}, {@code Substitutes}, {@code Backlog} or {@code ScopeRegistry}
 * </ol>
 *
 * <p>A pick under {@code CapacityTracker} may ask that same tracker again from within a {@code
 * Selector}. It already holds that lock, so the order stands.
 */
@NullMarked
package org.qosbind.internal.runtime;

import org.jspecify.annotations.NullMarked;
