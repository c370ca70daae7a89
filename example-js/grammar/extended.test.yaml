version: 1
grammar: extended.plr
cases:
  - name: powers group to the right
    input: a ** b ** c
    tree: |
      Program
        Bare
          Prefixed
            Identifier
              PlainIdentifier "a"
            "**"
            Prefixed
              Identifier
                PlainIdentifier "b"
              "**"
              Identifier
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
            Identifier
              PlainIdentifier "a"
            ")"
          Bare
            Identifier
              PlainIdentifier "b"
            Semicolon
              AutoSemicolon ""
  - name: "`unless` is a name anywhere else"
    input: a = unless
    tree: |
      Program
        Bare
          Assignment
            Identifier
              PlainIdentifier "a"
            "="
            Identifier
              PlainIdentifier "unless"
          Semicolon
            AutoSemicolon ""
