//! Polynomials, facts and guards as text.

use super::{Atom, AtomId, Fact, Guard, Origin, Poly, Symbols};

pub struct Printer<'p> {
    pub symbols: &'p Symbols,
    /// Spells an atom that is not computed from others.
    pub leaf: &'p dyn Fn(AtomId) -> String,
}

impl Printer<'_> {
    /// Spells a polynomial, such as `3 * n - 1`.
    pub fn poly(&self, poly: &Poly) -> String {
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
            let atoms = monomial.atoms().map(|atom| self.atom(atom));
            text += &number.into_iter().chain(atoms).collect::<Vec<_>>().join(" * ");
        }
        if text.is_empty() { "0".to_owned() } else { text }
    }

    pub fn atom(&self, id: AtomId) -> String {
        match self.symbols.atom(id) {
            Atom::Leaf | Atom::Iteration | Atom::Travel => (self.leaf)(id),
            Atom::Max(a, b) => format!("max({}, {})", self.poly(a), self.poly(b)),
            Atom::Quotient(a, b) => format!("div({}, {})", self.poly(a), self.poly(b)),
            Atom::Wrapped(a, width) => format!("wrap{width}({})", self.poly(a)),
            Atom::Power(a) => format!("pow2({})", self.poly(a)),
        }
    }

    /// `poly >= 0`, with the negative terms on the other side.
    pub fn inequality(&self, poly: &Poly) -> String {
        let (greater, lesser) = (poly.filter(|_, c| c > 0), -poly.filter(|_, c| c < 0));
        format!("{} <= {}", self.poly(&lesser), self.poly(&greater))
    }

    pub fn fact(&self, fact: &Fact) -> String {
        let needs: Vec<String> = fact.needs.iter().map(|need| self.inequality(need)).collect();
        let origin = match fact.origin {
            Origin::Definition => "definition",
            Origin::Branch => "branch",
            Origin::Check => "earlier check",
            Origin::ExitTest => "loop test",
            Origin::TripCount => "trip count",
            Origin::Induction => "induction",
            Origin::Step { .. } => "steps",
        };
        let given = if needs.is_empty() { "" } else { " if " };
        format!("{}{given}{} ({origin})", self.inequality(&fact.poly), needs.join(" and "))
    }

    pub fn guard(&self, guard: &Guard) -> String {
        let join = |parts: &[Guard], word| {
            let nested = |part: &Guard| match part {
                Guard::All(_) | Guard::Any(_) => format!("({})", self.guard(part)),
                _ => self.guard(part),
            };
            parts.iter().map(nested).collect::<Vec<_>>().join(word)
        };
        match guard {
            _ if guard.is_true() => "true".to_owned(),
            Guard::Test(poly) => self.inequality(poly),
            Guard::Within(atom, range) => {
                let whole = self.symbols.total(*atom).interval;
                let low = (range.low > whole.low).then(|| range.low.to_string());
                let high = (range.high < whole.high).then(|| range.high.to_string());
                Vec::from_iter([low, Some(self.atom(*atom)), high].into_iter().flatten())
                    .join(" <= ")
            }
            Guard::Holds(bit) => format!("{} == {}", self.atom(bit.atom), u8::from(bit.is)),
            Guard::All(parts) => join(parts, " and "),
            Guard::Any(options) => join(options, " or "),
        }
    }
}
