package ampl

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

const declarations = `
set A := {4, 7, 9};
set B := {(1,'u'), (1,'v'), (3,'w'), (6,'u')};
set C ordered := {'a', 'b', 'c'};
set D circular := C;
set Next {i in A} := {j in A: j > i};
set Reach {s in 1..3} dimen 2 := if s = 1 then {(1,2), (2,3), (3,4)} else
	Reach[s-1] union setof {(i,k) in Reach[s-1], (k,j) in Reach[1]} (i,j);
param fibonacci {n in 0..90} := if n < 2 then n else fibonacci[n-1] + fibonacci[n-2];
param ackermann {m in 0..3, n in 0..99} :=
	if m = 0 then n + 1 else if n = 0 then ackermann[m-1,1] else ackermann[m-1, ackermann[m,n-1]];
param total {n in 0..50000} := if n > 0 then total[n-1] + n;
param word symbolic := 'it''s' & 1/4;
`

func TestNumbers(t *testing.T) {
	for text, want := range map[string]float64{
		"-2^2": -4, "2^3^2": 512, "2**-1": 0.5, "12/3*2": 8, "1 - 2 - 3": -4, "2 + 3 less 9 + 1": 1, ".5e1 + 2.": 7,
		"-7 div 2": -3, "-7 mod 3": 2, "7 mod -3": -2, "5 mod 0": 5, "5.5 mod 2": 1.5,
		"round(2.5) + round(-2.5)": 1, "round(1.256, 2)": 1.26, "trunc(-1.256, 1)": -1.2, "round(1250, -2)": 1300,
		"floor(-1.5) * ceil(1.2)": -4, "floor(log10(1e15)) + floor(log10(1000))": 18, "atan(1, -1)": 3 * math.Pi / 4,
		"min(3, 1, 2) + max(4, 5)": 6, "min(1, Infinity, min {i in {}} i)": 1, "'12' + 1": 13,
		"sum {i in A} i * 2 + 1": 41, "prod {i in A} i / 2": 31.5, "max {i in A} -i": -4, "2 * sum {i in 1..3} i^2": 28,
		"if 1 > 2 then 5": 0, "if 1 < 2 then 5 else 6 + 1": 5, "sum {i in A} if i > 4 then i else 100": 116,
		"sum {i in A, (i-1, k) in B} i": 11, "sum {i in {1, 3}} sum {(j,k) in B: j = i and k <> 'v'} j": 4,
		"card(A cross B)": 12, "card(1..1e12)": 1e12, "card(Reach[2]) + 10*card(Reach[3])": 65, "card({})": 0, "card {i in A: i > 4}": 2,
		"length(word)": 8, "length(substr(word, 3)) + substr(word, 5, 3)": 6.2,
		"fibonacci[70]": 190392490709135, "ackermann[2,3]": 9, "total[50000]": 25000 * 50001,
		"ord('b', C) + 10*ord0('z', C)": 2, "sum {i in A: i <> last(A)} next(i) * ord(i)": 25, "member(2, A) - first(A)": 3,
		"prev(9, A, 2) + nextw(9, A) + prevw(4, A)": 17, "<<1, 3; 10, 20, 30>> 4": 80, "<<{i in A} i; 1, {i in A} 0>> 8": 4,
	} {
		p := mustRead(t, declarations+"minimize f: "+text+";")
		if got := p.Objectives()[0].Body.Value; math.Abs(got-want) > 1e-14*math.Abs(want) {
			t.Errorf("%s = %g, want %g", text, got, want)
		}
	}
}

func TestConditions(t *testing.T) {
	for text, want := range map[string]bool{
		"1 or 0 and 0": true, "not 1 = 2": true, "!0 && 0 || 0": false, "0 and 1/0": false, "-0 = 0": true,
		"9 < 10": true, "'9' < '10'": false, "99 < 'a'": true, "1 = '1'": false, "word = \"it's0.25\"": true,
		"(3,'w') in B": true, "(3,'u') not in B": true, "4 !in A": false, "2.5 in 1..3": false, "'a' in 1..3": false,
		"A within 1..9": true, "A not within 1..8": true, "{} within B": true, "(5e8,7) in 1..1e9 cross 1..1e9": true,
		"(2,3) in {i in 1..1e9, j in 1..1e9: i < j}": true, "'w' in {(3,k) in B}": true, "'u' in {(3,k) in B}": false,
		"forall {i in A} i > 3 and i < 9": false, "exists {i in A} i = 5 or 1": true, "forall {i in {}} 0": true,
		"exists {i in 1..1e12} i = 3": true, "0 in interval(0,1]": false, "1 in interval(0,1]": true, "1.5 in integer[0,9]": false,
		"next('c', D) = 'a' and prev('a', D) = 'c'": true, "if 1 then (2 > 3) else (3 > 2)": false,
		"forall {i in {1}} (1,'v') in {(j,k) in B: i = j}": true, "forall {i in {1}} (3,'w') in {(j,k) in B: i = j}": false,
	} {
		p := mustRead(t, declarations+"minimize f: if "+text+" then 1;")
		if got := p.Objectives()[0].Body.Value == 1; got != want {
			t.Errorf("%s is %t", text, got)
		}
	}
}

// members returns the members of a set, in order and with blanks between.
func members(t *testing.T, model, set string, data ...string) string {
	t.Helper()
	var names []string
	for _, v := range mustRead(t, model+"var x {"+set+"};", data...).Variables() {
		names = append(names, strings.Trim(v.Name[1:], "[]"))
	}
	return strings.Join(names, " ")
}

func TestSets(t *testing.T) {
	for text, want := range map[string]string{
		"1..7 by 3": "1 4 7", "3..1": "", "3..1 by -1": "3 2 1", "0..1 by 0.5": "0 0.5 1", "1..5/2": "1 2",
		"A union 8..9": "4 7 9 8", "A diff 7..8": "4 9", "A symdiff 7..8": "4 9 8", "A inter 5..1e12": "7 9",
		"{1} union A inter {4}": "1 4", "1..2 cross {'a'} union {(3,'b')}": "1,a 2,a 3,b", "{1, 1, 2}": "1 2",
		"i in A, (i-1,k) in B, C: i < 5": "4,w,a 4,w,b 4,w,c", "{A, {1}}": "4,1 7,1 9,1", "setof {(i,k) in B} k": "u v w",
		"setof {i in A} (i mod 2, 'p' & i)": "0,p4 1,p7 1,p9", "i in A, Next[i]": "4,7 4,9 7,9",
		"union {i in A} Next[i]": "7 9", "inter {i in {4, 7}} Next[i]": "9", "if 0 then B else {}": "",
		"i in 1..1, (j,k) in B: i = j": "1,1,u 1,1,v", "(i,'u') in B": "1 6",
	} {
		if got := members(t, declarations, text); got != want {
			t.Errorf("%s is %s, want %s", text, got, want)
		}
	}
}

// randomSet returns an expression for a subset of 0..15, and that subset as bits.
func randomSet(random *rand.Rand, depth int) (string, uint16) {
	if depth == 0 {
		from, to, step, bits := random.IntN(8), random.IntN(16), 1+random.IntN(3), uint16(0)
		for i := from; i <= to; i += step {
			bits |= 1 << i
		}
		return fmt.Sprintf("%d..%d by %d", from, to, step), bits
	}
	left, a := randomSet(random, depth-1)
	right, b := randomSet(random, random.IntN(depth))
	forms := []string{"(%s union %s)", "(%s inter %s)", "(%s diff %s)", "(%s symdiff %s)", "{I in %s: I not in %s}",
		"(setof {I in %s, (I,J) in %s cross 1..2} I)", "(union {I in %s} ({I} inter %s))"}
	form := random.IntN(len(forms))
	dummies := strings.NewReplacer("I", fmt.Sprint("i", depth), "J", fmt.Sprint("j", depth))
	return fmt.Sprintf(dummies.Replace(forms[form]), left, right), []uint16{a | b, a & b, a &^ b, a ^ b, a &^ b, a & b, a & b}[form]
}

func TestRandomSetsListAndTestTheSameMembers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 500 {
		text, bits := randomSet(random, 4)
		var want []string
		for i := range 16 {
			if bits&(1<<i) != 0 {
				want = append(want, fmt.Sprint(i))
			}
		}
		slices.Sort(want)
		for _, set := range []string{text, "k in 0..15: k in " + text} {
			if got := slices.Sorted(slices.Values(strings.Fields(members(t, "", set)))); !slices.Equal(got, want) {
				t.Fatalf("%s is %v, want %v", set, got, want)
			}
		}
	}
}

// A pass over all arcs for each node would take a billion steps, which the budget does not have.
func TestSlicesAreIndexed(t *testing.T) {
	p := mustRead(t, `set V := 1..30000; set E within V cross V := setof {i in V} (i, i mod 30000 + 1); var x {E};
		balance {k in V}: sum {(k,j) in E} x[k,j] = sum {(i,j) in E union E: j = k} x[i,j];`)
	if got := p.Constraints()[6].Body.String(); got != "x[7,8] - x[6,7]" {
		t.Errorf("balance[7] is %s", got)
	}
}

// The table has more members than a set may hold.
func TestDefaultsOfASparseTableAreNotStored(t *testing.T) {
	p := mustRead(t, "param a {1..5.1e6} default 0; minimize f: sum {i in 1..5.1e6} a[i]; data; param a := 7 2 9 3;")
	if got := p.Objectives()[0].Body.Value; got != 5 {
		t.Errorf("the sum is %g", got)
	}
}
