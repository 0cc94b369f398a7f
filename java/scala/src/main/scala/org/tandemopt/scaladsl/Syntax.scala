package org.tandemopt.scaladsl

import org.tandemopt.Handle
import org.tandemopt.Solution
import org.tandemopt.model.*

// Scala 3.3 overloads top-level definitions only within one file, so all of them are here.

export Expressions.*

/** Returns the sum of `term(item)` over a range or any other items; zero if there is none. */
def sum[A](items: IterableOnce[A])(term: A => Expression): Expression =
  items.iterator.foldLeft(Expressions.constant(0))((total, item) => total.plus(term(item)))

// There is no power operator: `**` would bind like `*`, and `^` more loosely than `+`. Use `pow` and `squared`.
extension (left: Expression)
  def unary_- : Expression = left.unaryMinus
  def +(right: Expression): Expression = left.plus(right)
  def -(right: Expression): Expression = left.minus(right)
  def *(right: Expression): Expression = left.times(right)
  def /(right: Expression): Expression = left.div(right)
  def ===(right: Expression): Relation = left.equalTo(right)
  def <=(right: Expression): Relation = left.atMost(right)
  def >=(right: Expression): Relation = left.atLeast(right)
  def <(right: Expression): Condition = left.lessThan(right)
  def >(right: Expression): Condition = left.greaterThan(right)

  def +(right: Double): Expression = left.plus(right)
  def -(right: Double): Expression = left.minus(right)
  def *(right: Double): Expression = left.times(right)
  def /(right: Double): Expression = left.div(right)
  def ===(right: Double): Relation = left.equalTo(right)
  def <=(right: Double): Relation = left.atMost(right)
  def >=(right: Double): Relation = left.atLeast(right)
  def <(right: Double): Condition = left.lessThan(right)
  def >(right: Double): Condition = left.greaterThan(right)

extension (left: Double)
  def +(right: Expression): Expression = Expressions.constant(left).plus(right)
  def -(right: Expression): Expression = Expressions.constant(left).minus(right)
  def *(right: Expression): Expression = Expressions.constant(left).times(right)
  def /(right: Expression): Expression = Expressions.constant(left).div(right)
  def ===(right: Expression): Relation = right.equalTo(left)
  def <=(right: Expression): Relation = right.atLeast(left)
  def >=(right: Expression): Relation = right.atMost(left)
  def <(right: Expression): Condition = right.greaterThan(left)
  def >(right: Expression): Condition = right.lessThan(left)

extension (left: Condition)
  def unary_! : Condition = left.not
  def &&(right: Condition): Condition = left.and(right)
  def ||(right: Condition): Condition = left.or(right)

extension (model: Model)
  /** Adds the row `relation(k)` for each k of a range with step 1. The rows keep those indices. */
  def constraints(name: String, range: Range)(relation: Int => Relation): Constraints =
    require(range.step == 1, s"the rows $name need a range with step 1, not $range")
    model.constraints(name, range.start, Math.addExact(range.start, range.length), relation(_))

extension (variables: Variables)
  def apply(k: Int): Variable = variables.get(k)
  def indices: Range = 0 until variables.size

extension (parameters: Parameters)
  def apply(k: Int): Parameter = parameters.get(k)
  def indices: Range = 0 until parameters.size

extension (grid: VariableGrid) def apply(i: Int, j: Int): Variable = grid.get(i, j)

extension (rows: Constraints) def apply(k: Int): Constraint = rows.get(k)

extension (rows: ConstraintGrid) def apply(i: Int, j: Int): Constraint = rows.get(i, j)

extension (solution: Solution)
  /** Returns the value of a variable, a parameter or a formula at this solution. */
  def apply(expression: Expression): Double = expression.valueAt(solution)

  /** Returns the values of a vector of variables. */
  def apply(variables: Handle.Variables): Array[Double] = solution.values(variables)

  /** Returns the values of variables with two indices. */
  def apply(grid: Handle.VariableGrid): Array[Array[Double]] = solution.values(grid)
