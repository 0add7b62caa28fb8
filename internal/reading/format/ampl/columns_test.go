package ampl

import "testing"

func TestColumnwiseModels(t *testing.T) {
	checkListings(t, map[string]string{
		"minimize f; var x >= 1, obj f 2;": "x 1..; min f: 2*x",
		"var y; maximize f: y + 1; minimize g: y - to_come; minimize h: y; var x obj f -2 obj g (3);":                                             "y; x; max f: 1 + y - 2*x; min g: y - 3*x; min h: y",
		"c {i in 1..2}: 1 <= to_come <= 2*i; d: 3 = to_come; var x {j in 1..2} coeff {i in j..2} c[i] i*j, cover {if j = 2} d;":                   "x[1]; x[2]; c[1]: x[1] in 1..2; c[2]: 2*x[1] + 4*x[2] in 1..4; d: x[2] in 3..3",
		"minimize f; node a: net_out = 4; node b {1..1}; node c: net_in >= 3; arc u >= 0 from a to b[1] 0.9 obj f 5; arc v from b[1], to c <= 7;": "u 0..; v ..7; min f: 5*u; a: u in 4..4; b[1]: 0.9*u - v in 0..0; c: v in 3..",
		"param net_in := 2; var to_come; node: to_come >= net_in; arc {1..1}: to_come <= 3; suffix: to_come <= 4;":                                "to_come; node: to_come in 2..; arc[1]: to_come in ..3; suffix: to_come in ..4",
	})
	checkMistakes(t, map[string]string{
		"var x; c: x >= 0; var y coeff @c 1;":          "does not say where the term goes",
		"c {1..2}: to_come >= 0; var y coeff @c[3] 1;": "c[3] is outside the domain",
		"c: to_come >= 0; var y obj @c 1;":             `obj needs an objective, not the constraint "c"`,
		"c: to_come >= 0; arc y from @c;":              "from needs a node",
		"param c; var y coeff @c 1;":                   "coeff needs a constraint",
		"minimize cost; var y obj @cots 1;":            `did you mean "cost"?`,
		"minimize f; var x; var y = 2*x, @obj f 1;":    "a defined variable takes no obj phrase",
		"var x = @to_come;":                            "belongs in a constraint or objective",
		"c: @net_in = 0;":                              "is not declared",
	})
}

func TestSuffixes(t *testing.T) {
	checkListings(t, map[string]string{
		"suffix rank IN, integer, >= 0; var x; minimize f: x; let f.rank := 2; let f.objpriority := 1; let x.sstatus := 'bas'; let x := 3;":        "x; min f: x",
		"var x; minimize f: x suffix objpriority 2, suffix objweight -1; maximize g: x suffix objweight 3;":                                        "x; max f: x; max g: x",
		"var x; maximize f {i in 1..2}: i*x; let {i in 1..2} f[i].objweight := 1.5 - i;":                                                           "x; max f[1]: x; min f[2]: 2*x",
		"var x {i in 1..3} suffix sosno -1 suffix ref -i, >= 0;":                                                                                   "x[1] 0..; x[2] 0..; x[3] 0..; sos2 x[3] x[2] x[1]",
		"var x {1..2}: binary; let x[2].relax := 1;":                                                                                               "x[1] integer 0..1; x[2] 0..1",
		"var x; s.t. c := 1: x <= 1, suffix lazy 1; d: x = 0 or x = 1 suffix mine 2; let c := 0; let c.mine := 1; solve; suffix iis symbolic OUT;": "x; c: x in ..1; d: ((x = 0) or (x = 1)) in 1..1",
	})
	checkMistakes(t, map[string]string{
		"var x; let @x.sosn := 1;":                                `the suffix "sosn" is not declared; did you mean "sosno"?`,
		"var x; let x.priority := @n;":                            `"n" is not declared`,
		"var x; minimize f {1..2}: x; @let f[3].objweight := -1;": "outside the domain",
		"var x; var y = 2*x; @let y.sosno := 1;":                  "needs a variable that is not defined",
		"param p; @let p.priority := 1;":                          "has no suffixes",
	})
}

func TestLessUsualPhrases(t *testing.T) {
	checkListings(t, map[string]string{
		"param p within 1..3 := 2; var x within p..4;":        "x integer 2..4",
		"var x {i in 1..4, j in 1..4: 2 <= i < j <= 3};":      "x[2,3]",
		"var x <= numberof 2 in ({i in 1..5} i mod 3, 2, 7);": "x ..3",
	})
	checkMistakes(t, map[string]string{
		"param p within 1..3; data; param p := @4;":   "must be in the set",
		"var x {i in 1..4: 2 <= i @>= 3};":            "must run one way",
		"set S := 1..2; let {i in S} @i := 3;":        `"i" is a dummy index here`,
		"set S := 1..2; let {item in S} @items := 3;": "a name must be declared before its use",
		"set S := 1..2; fix {i in S} @i := 3;":        `"i" is a dummy index here`,
	})
}
