; Intersection distributes over union: the negation has no model.
(set-logic ALL)
(declare-sort Element 0)
(declare-const a (Set Element))
(declare-const b (Set Element))
(declare-const c (Set Element))
(assert (not (= (set.inter a (set.union b c))
                (set.union (set.inter a b) (set.inter a c)))))
(check-sat)
