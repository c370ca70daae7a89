version: 1
grammar: extended.plr
cases:
  - name: powers group to the right
    input: a ** b ** c
    tree: |
      Program
        Bare
          Prefixed
            Identifier::Plain
              PlainIdentifier "a"
            "**"
            Prefixed
              Identifier::Plain
                PlainIdentifier "b"
              "**"
              Identifier::Plain
                PlainIdentifier "c"
          Semicolon
            AutoSemicolon ""
  - input: unless (a) b
    tree: |
      Program
        Statement
          "unless"
          Condition
            "("
            Identifier::Plain
              PlainIdentifier "a"
            ")"
          Bare
            Identifier::Plain
              PlainIdentifier "b"
            Semicolon
              AutoSemicolon ""
  - name: "`unless` is a name anywhere else"
    input: a = unless
    tree: |
      Program
        Bare
          Assignment
            Identifier::Plain
              PlainIdentifier "a"
            "="
            Identifier::Plain
              PlainIdentifier "unless"
          Semicolon
            AutoSemicolon ""
