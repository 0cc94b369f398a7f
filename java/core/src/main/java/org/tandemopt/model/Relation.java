package org.tandemopt.model;

import org.tandemopt.internal.ad.Op;

/**
 * An equation, an inequality or a range. It constrains nothing until it is given to {@link Model#constraint}.
 *
 * <p>If one side is a number, the row is the other side and the number is its bound. Otherwise the row is the left side
 * minus the right, and its bound is zero.
 */
public final class Relation extends Condition {
    final double lower;
    final double upper;

    Relation(Expression body, double lower, double upper) {
        super(body);
        Table.requireBounds(body, lower, upper);
        this.lower = lower;
        this.upper = upper;
    }

    static Relation of(Expression left, Op comparison, Expression right) {
        boolean mirrored = left.model == null && right.model != null;
        Expression body = mirrored ? right : right.model == null ? left : left.minus(right);
        double bound = mirrored ? left.constant : right.model == null ? right.constant : 0;
        if (comparison == Op.EQUAL) {
            return body.equalTo(bound);
        }
        return (comparison == Op.LESS_OR_EQUAL) == mirrored ? body.atLeast(bound) : body.atMost(bound);
    }

    @Override
    Expression indicator() {
        if (lower == upper) {
            return compared(Op.EQUAL, lower);
        }
        if (Double.isInfinite(lower) || Double.isInfinite(upper)) {
            return Double.isInfinite(lower) ? compared(Op.LESS_OR_EQUAL, upper) : compared(Op.GREATER_OR_EQUAL, lower);
        }
        return compared(Op.GREATER_OR_EQUAL, lower).apply(Op.AND, compared(Op.LESS_OR_EQUAL, upper));
    }

    private Expression compared(Op comparison, double bound) {
        return Double.isInfinite(bound) ? new Expression(1) : expression.apply(comparison, new Expression(bound));
    }

    @Override
    public String toString() {
        if (lower == upper) {
            return expression + " == " + Formula.of(lower);
        }
        if (Double.isInfinite(upper)) {
            return expression + " >= " + Formula.of(lower);
        }
        return (Double.isInfinite(lower) ? "" : Formula.of(lower) + " <= ") + expression + " <= " + Formula.of(upper);
    }
}
