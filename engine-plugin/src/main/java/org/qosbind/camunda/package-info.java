/** The public API: the engine plugin, and access to the policies that it runs. */
@NullMarked
package org.qosbind.camunda;

import org.jspecify.annotations.NullMarked;
