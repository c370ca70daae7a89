//! What the actions of the typed form call. This file is also compiled with each batch of parsers.

use std::cell::RefCell;
use std::convert::Infallible;
use std::marker::PhantomData;
use std::ops::Range;

thread_local! {
    static LOG: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

/// The actions that ran since the last call, in order.
pub fn take_log() -> Vec<String> {
    LOG.take()
}

/// Names one run of an action. `instance` has a type or a result for each of its parameters.
pub fn label(arm: &str, instance: &[String], span: &Range<usize>) -> String {
    format!("{arm}<{}>@{span:?}", instance.join(","))
}

/// Whether a fallible action fails.
pub fn fails(span: &Range<usize>) -> bool {
    (span.start + span.end) % 5 == 3
}

pub fn act<T: From<String>>(label: String, inputs: &[String]) -> T {
    let text = format!("{label}({})", inputs.join(" "));
    LOG.with_borrow_mut(|log| log.push(label));
    text.into()
}

pub fn try_act<T: From<String>>(
    label: String,
    inputs: &[String],
    span: &Range<usize>,
) -> Result<T, String> {
    let value = act(label.clone(), inputs);
    if fails(span) {
        return Err(format!("failed {label}"));
    }
    Ok(value)
}

pub trait Show {
    fn name() -> String;
    fn show(&self) -> String;
}

/// Values are neither `Clone` nor `Copy`, so a parser cannot hand one to two instances.
pub struct Plain<const N: usize>(String);

pub struct Tagged<T>(String, PhantomData<T>);

impl<const N: usize> From<String> for Plain<N> {
    fn from(text: String) -> Self {
        Self(text)
    }
}

impl<T> From<String> for Tagged<T> {
    fn from(text: String) -> Self {
        Self(text, PhantomData)
    }
}

impl<const N: usize> Show for Plain<N> {
    fn name() -> String {
        format!("Plain<{N}>")
    }

    fn show(&self) -> String {
        self.0.clone()
    }
}

impl<T: Show> Show for Tagged<T> {
    fn name() -> String {
        format!("Tagged<{}>", T::name())
    }

    fn show(&self) -> String {
        self.0.clone()
    }
}

impl Show for &str {
    fn name() -> String {
        "str".into()
    }

    fn show(&self) -> String {
        self.to_string()
    }
}

impl Show for Infallible {
    fn name() -> String {
        "Never".into()
    }

    fn show(&self) -> String {
        match *self {}
    }
}

impl<T: Show> Show for Option<T> {
    fn name() -> String {
        format!("Option<{}>", T::name())
    }

    fn show(&self) -> String {
        format!("{{{}}}", self.as_ref().map(T::show).unwrap_or_default())
    }
}

impl<T: Show> Show for Vec<T> {
    fn name() -> String {
        format!("Vec<{}>", T::name())
    }

    fn show(&self) -> String {
        let elements: Vec<_> = self.iter().map(T::show).collect();
        format!("[{}]", elements.join(" "))
    }
}

pub fn tuple(parts: &[String]) -> String {
    format!("({})", parts.join(","))
}

macro_rules! show_tuple {
    ($($part:ident $index:tt),*) => {
        impl<$($part: Show),*> Show for ($($part,)*) {
            fn name() -> String {
                tuple(&[$($part::name()),*])
            }

            fn show(&self) -> String {
                tuple(&[$(self.$index.show()),*])
            }
        }
    };
}

show_tuple!();
show_tuple!(A 0, B 1);
show_tuple!(A 0, B 1, C 2);
show_tuple!(A 0, B 1, C 2, D 3);
