/** From a policy to the candidate of each call. */
@NullMarked
package org.qosbind.internal.selector;

import org.jspecify.annotations.NullMarked;
