package org.tandemopt.examples

import org.tandemopt.model.{Expression, Model, Variables}
import org.tandemopt.scaladsl.*
import org.tandemopt.solver.Tandem

/** The estimation of `Kinetics` in Scala 3: the rate constants of A → B → C from measurements of B. */
object ScalaKinetics:
  private val measured = Vector(0.429, 0.575, 0.587, 0.542, 0.475, 0.406, 0.341, 0.284, 0.235, 0.193)
  private val elementsPerSample = 5
  private val elements = elementsPerSample * measured.size
  private val h = 0.5 / elementsPerSample

  def main(args: Array[String]): Unit =
    val model = Model("kinetics")
    val k1 = model.variable("k1").lowerBound(0).start(1)
    val k2 = model.variable("k2").lowerBound(0).start(1)

    def species(name: String, initial: Double): Variables =
      val y = model.variables(name, 2 * elements + 1).start(0.5)
      y(0).fix(initial)
      y

    def collocate(y: Variables)(rate: Int => Expression): Unit =
      model.constraints(s"$y inside", 0 until elements): e =>
        y(2 * e + 1) === y(2 * e) + h / 12 * (5 * rate(2 * e + 1) - rate(2 * e + 2))
      model.constraints(s"$y at end", 0 until elements): e =>
        y(2 * e + 2) === y(2 * e) + h / 4 * (3 * rate(2 * e + 1) + rate(2 * e + 2))

    val a = species("a", initial = 1)
    val b = species("b", initial = 0)
    collocate(a)(p => -k1 * a(p))
    collocate(b)(p => k1 * a(p) - k2 * b(p))
    model.minimize(sum(measured.indices)(s => (b(2 * elementsPerSample * (s + 1)) - measured(s)).squared))

    val fit = Tandem.solve(model)
    println(f"${fit.status}, k1 ${fit(k1)}%.4f, k2 ${fit(k2)}%.4f")
