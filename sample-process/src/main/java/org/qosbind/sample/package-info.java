/** An order process on an embedded engine, bound to local HTTP providers. */
@NullMarked
package org.qosbind.sample;

import org.jspecify.annotations.NullMarked;
