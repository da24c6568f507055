/** Turns tasks whose failed calls are repeated into tasks that choose among chains of attempts. */
@NullMarked
package org.qosbind.internal.planning.repeats;

import org.jspecify.annotations.NullMarked;
