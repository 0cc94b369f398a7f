package org.tandemopt.internal.method;

import org.jspecify.annotations.Nullable;
import org.tandemopt.Status;
import org.tandemopt.WarmStart;

/** A method bound to one {@link Workspace}. It keeps its arrays between solves, but no memory of their results. */
public interface Algorithm {
    /**
     * Solves the loaded problem, whose bounds do not cross and which has a variable that is not fixed. The point to
     * return is the best one recorded in the workspace's {@link Progress}.
     *
     * @param warmStart where to start, or null for the problem's own start
     */
    Status run(@Nullable WarmStart warmStart);
}
