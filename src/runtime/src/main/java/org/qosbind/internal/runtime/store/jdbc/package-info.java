/** Keeps the documents in three tables of the engine's database. */
@NullMarked
package org.qosbind.internal.runtime.store.jdbc;

import org.jspecify.annotations.NullMarked;
