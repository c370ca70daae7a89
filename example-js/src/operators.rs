//! Operators and their spellings.

macro_rules! operators {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $text:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $name {
            $(#[doc = concat!("`", $text, "`")] $variant,)*
        }

        impl $name {
            /// The operator as it is written.
            pub fn text(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)*
                }
            }

            /// The grammar passes only its own literals.
            #[inline]
            pub(crate) fn spelled(text: &str) -> Self {
                match text {
                    $($text => Self::$variant,)*
                    _ => unreachable!("the grammar has an operator `{text}` that the tree lacks"),
                }
            }
        }
    };
}

operators! {
    /// An operator between two operands.
    BinaryOp {
        Or = "||",
        And = "&&",
        BitOr = "|",
        BitXor = "^",
        BitAnd = "&",
        Equal = "==",
        NotEqual = "!=",
        StrictEqual = "===",
        StrictNotEqual = "!==",
        Less = "<",
        Greater = ">",
        LessOrEqual = "<=",
        GreaterOrEqual = ">=",
        InstanceOf = "instanceof",
        In = "in",
        ShiftLeft = "<<",
        ShiftRight = ">>",
        UnsignedShiftRight = ">>>",
        Add = "+",
        Subtract = "-",
        Multiply = "*",
        Divide = "/",
        Remainder = "%",
    }
}

operators! {
    /// An operator that assigns.
    AssignOp {
        Assign = "=",
        Multiply = "*=",
        Divide = "/=",
        Remainder = "%=",
        Add = "+=",
        Subtract = "-=",
        ShiftLeft = "<<=",
        ShiftRight = ">>=",
        UnsignedShiftRight = ">>>=",
        BitAnd = "&=",
        BitXor = "^=",
        BitOr = "|=",
    }
}

operators! {
    /// An operator before one operand.
    UnaryOp {
        Delete = "delete",
        Void = "void",
        TypeOf = "typeof",
        Plus = "+",
        Minus = "-",
        BitNot = "~",
        Not = "!",
    }
}

operators! {
    /// An operator that steps a variable or property by one.
    UpdateOp {
        Increment = "++",
        Decrement = "--",
    }
}
