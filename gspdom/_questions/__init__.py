"""The public questions. Each takes the caller's graph and problem, and returns an answer.

| File          | Answers                       | How                                            |
|---------------|-------------------------------|------------------------------------------------|
| solve.py      | `solve`                       | the methods of `gspdom._solve`                 |
| sweep.py      | `solve_many`                  | as `solve`, in batches and on an executor      |
| tradeoff.py   | `tradeoff`                    | one fold, with a cost for each number of sites |
| sums.py       | `fold`, `count`, `polynomial` | one fold in a semiring                         |
| membership.py | `membership`                  | inside-outside                                 |
| sample.py     | `sample`                      | count up, then draw on the way down            |
| listing.py    | `solutions`                   | Lawler's partition                             |
| verify.py     | `verify`                      | the problem's definition, with no fold         |

The other files serve these: `all_solutions.py` builds the circuit of all solutions, `solution.py`
has the `Solution`, `unmet.py` drops needless penalties, and `chunks.py` feeds an executor. Read
`count` in `sums.py` first, and then `membership.py`.

To add a question:

1. Write its function in a file here. Call `make_request` (`_request/arguments.py`) to check the
   shared arguments and number the graph.
2. Get a circuit from `all_solutions.py`: by `space_for` if each solution must count once, by
   `cost_tables_for` if you need least costs too, and otherwise by `circuit_for`.
3. Fold it in a semiring with `fold_total` (`_fold/circuit/generic.py`). Or keep the tables, with
   `fold_tables`, and pass over them with `circuit.downward()`. Take the labels' factors from
   `request.prices(factor)`, which applies the pins to your function of a label, and knows no
   weights. With `exempt` the labels are extended ones, and `request.is_site` tells which are above
   0. With no solution the total is the semiring's zero, so decide what to return then.
   `solution_of` turns labels into a `Solution`.
4. Export it from both lists in `gspdom/__init__.py`: the imports for type checkers, and `_HOMES`.
5. Add a line `::: gspdom.NAME` to `docs/reference.md`. Tests fail unless it and both lists agree.
   Describe it in `docs/questions.md`, and in the table above.
6. Compare it with brute force in `assert_every_question_agrees` (`tests/support/agreement.py`),
   which the tests call for every problem of the catalogue.
"""
