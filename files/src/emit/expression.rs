//! Arithmetic on doubles, as a tree.

use std::collections::BTreeSet;
use std::ops::{Add, Div, Mul, Sub};

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Number(f64),
    Name(String),
    /// One of `+`, `-`, `*` and `/`.
    Binary(char, Box<Self>, Box<Self>),
    /// The whole part of a number that is not negative.
    Floor(Box<Self>),
    /// The first if the test holds, and else the second.
    Choose(Box<Test>, Box<Self>, Box<Self>),
    /// The value of the table with this index, at a place counted from 0.
    Node(usize, Box<Self>),
}

/// A condition. None holds of NaN.
#[derive(Clone, Debug, PartialEq)]
pub enum Test {
    Less(Expr, Expr),
    AtMost(Expr, Expr),
    All(Vec<Self>),
    Any(Vec<Self>),
}

impl From<f64> for Expr {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<&Expr> for Expr {
    fn from(expr: &Expr) -> Self {
        expr.clone()
    }
}

/// Leaves out what changes nothing, and writes the addition of a negative number as a subtraction.
fn binary(operator: char, left: Expr, right: Expr) -> Expr {
    match (operator, left, right) {
        ('*', Expr::Number(0.0), _) | ('*', _, Expr::Number(0.0)) => Expr::Number(0.0),
        ('*', Expr::Number(1.0), other)
        | ('*' | '/', other, Expr::Number(1.0))
        | ('+', Expr::Number(0.0), other)
        | ('+' | '-', other, Expr::Number(0.0)) => other,
        ('+', left, Expr::Number(number)) if number < 0.0 => binary('-', left, Expr::Number(-number)),
        ('-', left, Expr::Number(number)) if number < 0.0 => binary('+', left, Expr::Number(-number)),
        (operator, left, right) => Expr::Binary(operator, Box::new(left), Box::new(right)),
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $symbol:literal)*) => {$(
        impl<T: Into<Expr>> $name<T> for Expr {
            type Output = Expr;
            fn $method(self, other: T) -> Expr {
                binary($symbol, self, other.into())
            }
        }
        impl<T: Into<Expr>> $name<T> for &Expr {
            type Output = Expr;
            fn $method(self, other: T) -> Expr {
                binary($symbol, self.clone(), other.into())
            }
        }
    )*};
}

operators!(Add add '+' Sub sub '-' Mul mul '*' Div div '/');

impl Expr {
    pub fn choose(test: Test, then: impl Into<Self>, otherwise: impl Into<Self>) -> Self {
        Self::Choose(Box::new(test), Box::new(then.into()), Box::new(otherwise.into()))
    }

    pub fn floor(self) -> Self {
        Self::Floor(Box::new(self))
    }

    /// A polynomial in this, by Horner's rule. The coefficients run from the highest power down.
    pub fn polynomial<T: Into<Self>>(&self, coefficients: impl IntoIterator<Item = T>) -> Self {
        coefficients
            .into_iter()
            .map(Into::into)
            .reduce(|sum, term| term + self * sum)
            .unwrap_or(Self::Number(0.0))
    }

    /// The same with each name replaced.
    pub fn substituted(&self, value_of: &mut dyn FnMut(&str) -> Self) -> Self {
        match self {
            Self::Number(number) => Self::Number(*number),
            Self::Name(name) => value_of(name),
            Self::Binary(operator, left, right) => {
                binary(*operator, left.substituted(value_of), right.substituted(value_of))
            }
            Self::Floor(number) => number.substituted(value_of).floor(),
            Self::Choose(test, then, otherwise) => Self::choose(
                test.substituted(value_of),
                then.substituted(value_of),
                otherwise.substituted(value_of),
            ),
            Self::Node(table, place) => Self::Node(*table, Box::new(place.substituted(value_of))),
        }
    }

    pub fn names(&self) -> BTreeSet<String> {
        let mut names = BTreeSet::new();
        self.substituted(&mut |name| {
            names.insert(name.to_owned());
            Self::Name(name.to_owned())
        });
        names
    }
}

impl Test {
    /// That each value is between its least and its most.
    pub fn within<'a>(bounds: impl IntoIterator<Item = (&'a Expr, [f64; 2])>) -> Self {
        let both = |(value, [least, most]): (&Expr, [f64; 2])| {
            [Self::AtMost(least.into(), value.into()), Self::AtMost(value.into(), most.into())]
        };
        Self::All(bounds.into_iter().flat_map(both).collect())
    }

    pub fn substituted(&self, value_of: &mut dyn FnMut(&str) -> Expr) -> Self {
        match self {
            Self::Less(left, right) => Self::Less(left.substituted(value_of), right.substituted(value_of)),
            Self::AtMost(left, right) => {
                Self::AtMost(left.substituted(value_of), right.substituted(value_of))
            }
            Self::All(tests) => Self::All(tests.iter().map(|test| test.substituted(value_of)).collect()),
            Self::Any(tests) => Self::Any(tests.iter().map(|test| test.substituted(value_of)).collect()),
        }
    }

    pub fn names(&self) -> BTreeSet<String> {
        Expr::choose(self.clone(), 0.0, 0.0).names()
    }
}
