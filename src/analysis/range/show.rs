//! Polynomials as text.

use super::{Atom, AtomId, Model, Poly};
use crate::llvm::{Names, Sign};

impl Model<'_> {
    /// Spells a polynomial, such as `3 * %n - 1`. `u(%n)` is the unsigned reading of `%n`, and
    /// `#%header` the iteration of a loop.
    pub fn show(&self, poly: &Poly, names: &Names) -> String {
        if !poly.is_known() {
            return "unknown".to_owned();
        }
        let mut terms: Vec<_> = poly.terms().rev().collect();
        terms.sort_by_key(|&(monomial, c)| (monomial.degree() == 0, c < 0));
        let mut text = String::new();
        for (monomial, c) in terms {
            text += match (text.is_empty(), c < 0) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let number = (c.abs() != 1 || monomial.degree() == 0).then(|| c.abs().to_string());
            let atoms = monomial.atoms().map(|atom| self.show_atom(atom, names));
            text += &number.into_iter().chain(atoms).collect::<Vec<_>>().join(" * ");
        }
        if text.is_empty() { "0".to_owned() } else { text }
    }

    fn show_atom(&self, id: AtomId, names: &Names) -> String {
        let show = |poly| self.show(poly, names);
        match self.atom(id) {
            Atom::Read(value, Sign::Unsigned) if !value.ty().is_pointer() => {
                format!("u({})", names.value(*value))
            }
            Atom::Read(value, _) => names.value(*value),
            Atom::Start(load) => format!("start({})", names.value(*load)),
            Atom::Iteration(l) => format!("#{}", names.block(self.context.flow[*l].header)),
            Atom::Travel(phi, ..) => format!("travel({})", names.value(*phi)),
            Atom::Max(a, b) => format!("max({}, {})", show(a), show(b)),
            Atom::Quotient(a, b) => format!("div({}, {})", show(a), show(b)),
            Atom::Wrapped(a, width) => format!("wrap{width}({})", show(a)),
            Atom::Power(a) => format!("pow2({})", show(a)),
        }
    }
}
