"""Decide an identity by turning it into an identity of polynomials.

Angles and factorials are replaced by free variables. That can only lose relations between them, so a zero
polynomial proves the identity wherever its denominators are nonzero, and a nonzero one refutes nothing.
"""

from sympy import QQ_I, Dummy, Expr, I, Integer, Symbol, cos, factorial, field, pi, prod, sin


def reduces_to_zero(expression: Expr) -> bool:
    """Whether a rational expression in symbols, sines, cosines and factorials is zero as a polynomial."""
    variables: dict[tuple[str, Expr], Dummy] = {}

    def variable(kind: str, argument: Expr) -> Dummy:
        return variables.setdefault((kind, argument), Dummy())

    def exp_i(angle: Expr) -> Expr:
        power = Integer(1)
        for monomial, multiple in angle.expand().as_coefficients_dict().items():
            if not multiple.is_Integer:
                raise ValueError(f"the angle {angle} is not an integer combination of monomials")
            power *= (Integer(-1) if monomial == pi else variable("angle", monomial)) ** multiple
        return power

    def shifted_factorial(argument: Expr) -> Expr:
        shift, base = argument.as_coeff_Add()
        if not (shift.is_Integer and shift >= 0 and base.is_integer and base.is_nonnegative):
            raise ValueError(f"{argument} is not a natural number plus a nonnegative integer constant")
        return variable("factorial", base) * prod(base + step for step in range(1, shift + 1))

    def translate(term: Expr) -> Expr:
        if term.is_Rational or term.is_Symbol:
            return term
        if term.is_Add or term.is_Mul or (term.is_Pow and term.exp.is_Integer):
            return term.func(*map(translate, term.args))
        if term.func in (cos, sin):
            z = exp_i(term.args[0])
            return (z + 1 / z) / 2 if term.func == cos else (z - 1 / z) / (2 * I)
        if term.func == factorial:
            return shifted_factorial(term.args[0])
        raise ValueError(f"{term} cannot be written as a quotient of polynomials")

    quotient = translate(expression)
    fractions, *_ = field(list(quotient.atoms(Symbol)), QQ_I)
    return not fractions.from_expr(quotient).numer
