# Run with `parlour test example-js/grammar`. Actions are not run, so the errors that they find, such
# as a bad assignment target, are tested in tests/syntax.rs.
version: 1
grammar: es5.plr
cases:
  # Expressions
  - name: operators bind by level
    input: "a = b || -c * d++, e ? ++f : g"
    tree: |
      Program
        Bare
          Expression
            Assignment
              Identifier::Plain
                PlainIdentifier "a"
              "="
              BinOp
                Identifier::Plain
                  PlainIdentifier "b"
                "||"
                BinOp
                  Prefixed
                    "-"
                    Identifier::Plain
                      PlainIdentifier "c"
                  "*"
                  Updated
                    Identifier::Plain
                      PlainIdentifier "d"
                    Increment "++"
            ","
            Assignment
              Identifier::Plain
                PlainIdentifier "e"
              "?"
              Updated
                "++"
                Identifier::Plain
                  PlainIdentifier "f"
              ":"
              Identifier::Plain
                PlainIdentifier "g"
          Semicolon
            AutoSemicolon ""
  - name: literals
    input: "[this, null, true, false, 1, .5, 's', /r/g, , (a)]"
    tree: |
      Program
        Bare
          Primary
            "["
            SepList1
              SepList1
                SepList1
                  SepList1
                    SepList1
                      SepList1
                        SepList1
                          SepList1
                            SepList1
                              Primary
                                "this"
                              ","
                              Primary
                                "null"
                            ","
                            Primary
                              "true"
                          ","
                          Primary
                            "false"
                        ","
                        NumberOrString
                          Integer "1"
                      ","
                      NumberOrString
                        OtherNumber ".5"
                    ","
                    NumberOrString
                      StringLiteral "'s'"
                  ","
                  Primary
                    RegexLiteral "/r/g"
                ","
              ","
              Primary
                "("
                Identifier::Plain
                  PlainIdentifier "a"
                ")"
            "]"
          Semicolon
            AutoSemicolon ""
  - name: arguments go to the nearest `new`
    input: new new a.b(c); d()()[e]
    tree: |
      Program
        Statements
          Bare
            Construction
              "new"
              Callee
                "new"
                Access
                  Identifier::Plain
                    PlainIdentifier "a"
                  "."
                  IdentifierName
                    PlainName "b"
                Parenthesized
                  "("
                  Identifier::Plain
                    PlainIdentifier "c"
                  ")"
            Semicolon
              ";"
          Bare
            Access
              Invocation
                Invocation
                  Identifier::Plain
                    PlainIdentifier "d"
                  Parenthesized
                    "("
                    SepList
                    ")"
                Parenthesized
                  "("
                  SepList
                  ")"
              "["
              Identifier::Plain
                PlainIdentifier "e"
              "]"
            Semicolon
              AutoSemicolon ""
  - name: properties and accessors
    input: "x = { if: 1, 'b': 2, get: 3, get c() {}, set c(v) {} }"
    tree: |
      Program
        Bare
          Assignment
            Identifier::Plain
              PlainIdentifier "x"
            "="
            Primary
              "{"
              SepList1
                SepList1
                  SepList1
                    SepList1
                      Property
                        IdentifierName
                          PlainName "if"
                        ":"
                        NumberOrString
                          Integer "1"
                      ","
                      Property
                        NumberOrString
                          StringLiteral "'b'"
                        ":"
                        NumberOrString
                          Integer "2"
                    ","
                    Property
                      PropertyKey
                        "get"
                      ":"
                      NumberOrString
                        Integer "3"
                  ","
                  Property
                    "get"
                    IdentifierName
                      PlainName "c"
                    Getter
                      "("
                      ")"
                      Body
                        "{"
                        Statements
                        "}"
                ","
                Property
                  "set"
                  IdentifierName
                    PlainName "c"
                  Setter
                    "("
                    Identifier::Plain
                      PlainIdentifier "v"
                    ")"
                    Body
                      "{"
                      Statements
                      "}"
              "}"
          Semicolon
            AutoSemicolon ""
  - name: a slash divides, or starts a regular expression
    input: a / b / /c/
    tree: |
      Program
        Bare
          BinOp
            BinOp
              Identifier::Plain
                PlainIdentifier "a"
              "/"
              Identifier::Plain
                PlainIdentifier "b"
            "/"
            Primary
              RegexLiteral "/c/"
          Semicolon
            AutoSemicolon ""

  - name: names with escapes
    input: \u0061.\u0062
    tree: |
      Program
        Bare
          Access
            Identifier::Escaped
              EscapedIdentifier "\\u0061"
            "."
            IdentifierName
              EscapedName "\\u0062"
          Semicolon
            AutoSemicolon ""

  # Statements
  - name: "`else` goes to the nearest `if`"
    input: if (a) if (b) ; else {}
    tree: |
      Program
        Bare
          "if"
          Condition
            "("
            Identifier::Plain
              PlainIdentifier "a"
            ")"
          Bare
            "if"
            Condition
              "("
              Identifier::Plain
                PlainIdentifier "b"
              ")"
            Bare
              ";"
            "else"
            Body
              "{"
              Statements
              "}"
  - name: loops
    input: |
      l: while (a) continue l
      do break; while (b);
      for (var i = 0;;);
      for (i;;);
      for (var k in o);
      for (k in o);
    tree: |
      Program
        Statements
          Bare
            Identifier::Plain
              PlainIdentifier "l"
            ":"
            Bare
              "while"
              Condition
                "("
                Identifier::Plain
                  PlainIdentifier "a"
                ")"
              Bare
                "continue"
                SameLine ""
                Identifier::Plain
                  PlainIdentifier "l"
                Semicolon
                  AutoSemicolon ""
          Bare
            "do"
            Bare
              "break"
              Semicolon
                ";"
            "while"
            Condition
              "("
              Identifier::Plain
                PlainIdentifier "b"
              ")"
            Semicolon
              ";"
          Bare
            "for"
            "("
            Var
              "var"
              Declarator
                Identifier::Plain
                  PlainIdentifier "i"
                "="
                NumberOrString
                  Integer "0"
            ";"
            ";"
            ")"
            Bare
              ";"
          Bare
            "for"
            "("
            Identifier::Plain
              PlainIdentifier "i"
            ";"
            ";"
            ")"
            Bare
              ";"
          Bare
            "for"
            "("
            ForEach
              "var"
              Identifier::Plain
                PlainIdentifier "k"
            "in"
            Identifier::Plain
              PlainIdentifier "o"
            ")"
            Bare
              ";"
          Bare
            "for"
            "("
            Identifier::Plain
              PlainIdentifier "k"
            "in"
            Identifier::Plain
              PlainIdentifier "o"
            ")"
            Bare
              ";"
  - input: "switch (a) { case 1: default: debugger }"
    tree: |
      Program
        Bare
          "switch"
          Condition
            "("
            Identifier::Plain
              PlainIdentifier "a"
            ")"
          "{"
          Case
            "case"
            NumberOrString
              Integer "1"
            ":"
            Statements
          Default
            "default"
            ":"
            Bare
              "debugger"
              Semicolon
                AutoSemicolon ""
          "}"
  - input: try { throw e } catch (e) {} try {} finally {}
    tree: |
      Program
        Statements
          Bare
            "try"
            Body
              "{"
              Bare
                "throw"
                SameLine ""
                Identifier::Plain
                  PlainIdentifier "e"
                Semicolon
                  AutoSemicolon ""
              "}"
            Catch
              "catch"
              "("
              Identifier::Plain
                PlainIdentifier "e"
              ")"
              Body
                "{"
                Statements
                "}"
          Bare
            "try"
            Body
              "{"
              Statements
              "}"
            Finally
              "finally"
              Body
                "{"
                Statements
                "}"
  - input: with (o) var f = function () {}
    tree: |
      Program
        Bare
          "with"
          Condition
            "("
            Identifier::Plain
              PlainIdentifier "o"
            ")"
          Bare
            Var
              "var"
              Declarator
                Identifier::Plain
                  PlainIdentifier "f"
                "="
                FunctionNamed
                  "function"
                  Parenthesized
                    "("
                    SepList
                    ")"
                  Body
                    "{"
                    Statements
                    "}"
            Semicolon
              AutoSemicolon ""

  # Line breaks
  - name: a line break ends `return`
    input: |
      function f() { return
      a }
    tree: |
      Program
        FunctionNamed
          "function"
          Identifier::Plain
            PlainIdentifier "f"
          Parenthesized
            "("
            SepList
            ")"
          Body
            "{"
            Statements
              Bare
                "return"
                Semicolon
                  AutoSemicolon ""
              Bare
                Identifier::Plain
                  PlainIdentifier "a"
                Semicolon
                  AutoSemicolon ""
            "}"
  - name: "`++` after a line break is a prefix"
    input: |
      a
      ++b
    tree: |
      Program
        Statements
          Bare
            Identifier::Plain
              PlainIdentifier "a"
            Semicolon
              AutoSemicolon ""
          Bare
            Updated
              "++"
              Identifier::Plain
                PlainIdentifier "b"
            Semicolon
              AutoSemicolon ""

  # Errors
  - input: var if
    error: '1:5: expected a name, found `if`'
  - input: "throw\ne"
    error: '2:1: expected more on the same line, found `e`'
  - input: a.
    error: '1:3: expected a property name, found end of input'
