/** The paper's methods: relaxation, refinement and static bindings. */
@NullMarked
package org.qosbind.internal.planning.paper;

import org.jspecify.annotations.NullMarked;
