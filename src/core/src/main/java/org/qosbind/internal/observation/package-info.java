/** What calls show of their providers. */
@NullMarked
package org.qosbind.internal.observation;

import org.jspecify.annotations.NullMarked;
