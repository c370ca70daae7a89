# Run with `parlour test example-calc`. After a change to the grammar, `--update` rewrites the results.
version: 1
grammar: calc.plr
cases:
  - name: products bind more tightly than sums
    input: 1 + 2 * 3
    tree: |
      Expr
        BinOp
          Atom
            Num "1"
          AddOp
            "+"
          BinOp
            Atom
              Num "2"
            MulOp
              "*"
            Atom
              Num "3"

  - name: subtraction and division group to the left
    input: 8 / 4 / 2 - 1 - 1
    tree: |
      Expr
        BinOp
          BinOp
            BinOp
              BinOp
                Atom
                  Num "8"
                MulOp
                  "/"
                Atom
                  Num "4"
              MulOp
                "/"
              Atom
                Num "2"
            AddOp
              "-"
            Atom
              Num "1"
          AddOp
            "-"
          Atom
            Num "1"

  - name: powers group to the right, and a sign takes the whole power
    input: -2 ^ 3 ^ 4
    tree: |
      Expr
        Factor
          "-"
          Factor
            Atom
              Num "2"
            "^"
            Factor
              Atom
                Num "3"
              "^"
              Atom
                Num "4"

  - input: (1.5)
    tree: |
      Expr
        Atom
          "("
          Atom
            Num "1.5"
          ")"

  - input: 1 +
    error: '1:4: expected `(`, `-` or a number, found end of input'
  - input: (1 2)
    error: '1:4: expected `)`, `*`, `+`, `-`, `/` or `^`, found `2`'
  - input: 1.
    error: '1:2: expected `*`, `+`, `-`, `/`, `^` or end of input, found `.`'
