package org.tandemopt.kotlin

import org.assertj.core.api.Assertions.assertThat
import org.assertj.core.api.Assertions.assertThatIllegalArgumentException
import org.junit.jupiter.api.Test
import org.tandemopt.model.Expressions.*
import org.tandemopt.model.Model

class SyntaxTest {
    private val model = Model()
    private val x = model.variable("x")
    private val y = model.variable("y")
    private val v = model.variables("v", 4)

    private fun assertSame(vararg pairs: Pair<Any, Any>) {
        for ((kotlin, java) in pairs) assertThat(kotlin).hasToString(java.toString())
    }

    @Test
    fun `a number of any type may stand on either side`() =
        assertSame(
            2.5 + x to constant(2.5).plus(x),
            2 - x to constant(2.0).minus(x),
            2L * x to constant(2.0).times(x),
            1 / x to constant(1.0).div(x),
            x + 2 to x.plus(2.0),
            x - 2f to x.minus(2.0),
            x * 2 to x.times(2.0),
            x / 2 to x.div(2.0),
            x.pow(3) to x.pow(3.0),
            -x * y + 2 * v[1] to x.unaryMinus().times(y).plus(constant(2.0).times(v.get(1))),
        )

    @Test
    fun `comparisons bind more loosely than arithmetic`() =
        assertSame(
            (x + y equalTo 1) to "x + y == 1",
            (x + y atMost 1.5) to "x + y <= 1.5",
            (x + y atLeast 1) to "x + y >= 1",
            (x equalTo y) to "x - y == 0",
            (x atMost y) to "x - y <= 0",
            (x atLeast y) to "x - y >= 0",
            (x + y between 1..2) to "1 <= x + y <= 2",
            (x between -0.5..0.5) to "-0.5 <= x <= 0.5",
            (x atMost Double.POSITIVE_INFINITY) to x.atMost(Double.POSITIVE_INFINITY),
        )

    @Test
    fun `conditions combine`() =
        assertSame(
            ((x lessThan 1) and (x greaterThan y)) to x.lessThan(1.0).and(x.greaterThan(y)),
            ((x lessThan y) or !(x greaterThan 1)) to x.lessThan(y).or(x.greaterThan(1.0).not()),
        )

    @Test
    fun `sums run over any items, beside Java's own sums`() =
        assertSame(
            sum(1..2) { v[it] } to "v[1] + v[2]",
            sum(v.indices step 3) { v[it] } to "v[0] + v[3]",
            sum(listOf(x, y)) { sin(it) } to "sin(x) + sin(y)",
            sum(IntRange.EMPTY) { v[it] } to "0",
            sum(2) { v[it] } to "v[0] + v[1]",
        )

    @Test
    fun `rows keep the indices of their range`() {
        val rows = model.constraints("rise", 1..3) { k -> v[k] - v[k - 1] atLeast k }
        val problem = model.toProblem()
        assertThat(rows.size()).isEqualTo(3)
        assertThat(problem.rowName(rows[3].index())).isEqualTo("rise[3]")
        assertThat(problem.rowLowerBound(rows[3].index())).isEqualTo(3.0)
        assertThat(model.constraints("none", 0..<0) { v[it] atLeast 0 }.size()).isZero()
        assertThat(model.parameters("p", 1.0, 2.0).indices).isEqualTo(0..1)
    }

    @Test
    fun `a coefficient that is not finite is refused`() {
        assertThatIllegalArgumentException().isThrownBy { Double.NaN * x }.withMessageContaining("NaN")
    }
}
