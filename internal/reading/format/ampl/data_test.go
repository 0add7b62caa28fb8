package ampl

import "testing"

func TestSetData(t *testing.T) {
	for data, want := range map[string]string{
		"set S := a 1 b 2;":                         "a,1 b,2",
		"set S (a,1), (b,+2.0) c 3;":                "a,1 b,2 c,3",
		"set S := (a,*) 1 2 (*,3) b, c;":            "a,1 a,2 b,3 c,3",
		"set S : 1 2 := a + - b + +;":               "a,1 b,1 b,2",
		"set S (tr) a b := 1 + + : c := 2 +;":       "a,1 b,1 c,2",
		`set S := New-York 'a b' 1st "q""" 1e -.5;`: `New-York,a b 1st,q" 1e,-0.5`,
		"set S := ;":                                 "",
		"param : S : p := a 1 5 b 2 .;":              "a,1 b,2",
		"set S := set param /* a; */ in # b\n end ;": "set,param in,end",
	} {
		if got := members(t, "set S dimen 2; param p {S};", "S", data); got != want {
			t.Errorf("%s gives %s, want %s", data, got, want)
		}
	}
	got := members(t, "set T {1..2, {'u'}} dimen 3;", "i in 1..2, T[i,'u']", "set T[1,u] := (*,m,*) : y z := a - +; set T[2 u] b n y;")
	if want := "1,a,m,z 2,b,n,y"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestEveryFormOfParameterDataGivesTheSameTable(t *testing.T) {
	const model = "set I := {'a', 'b'}; param p {I, 1..2}; param q {I, 1..2}; var x {i in I, j in 1..2} <= p[i,j];"
	for _, data := range []string{
		"param p := a 1 5 a 2 6 b 1 7 b 2 0;",
		"param p default 0, a, 1, 5, 'a' 2 6, b 1 7;",
		"param p := [a,1] 5, [a,2] 6 [b,1] 7 [b,2] 0;",
		"param p := [a,*] 1 5 2 6 [*,1] b 7; param p := b 2 0;",
		"param p : 1 2 := a 5 6 b 7 0;",
		"param p default 0 : 1 := a 5 b 7 : 2 := a 6 b .;",
		"param p (tr) : a b := 1 5 7 2 6 0;",
		"param p := (tr) a := 1 5 2 6 [*,*] : 1 2 := b 7 0;",
		"param : q, p := a 1 9 5 a 2 9 6 b 1 . 7 b 2 9 0;",
		"param default 0 : p q := [a,*] 1 5 9 2 6 9 [b,*] 1 7 9;",
	} {
		if got, want := listing(mustRead(t, model, data)), "x[a,1] ..5; x[a,2] ..6; x[b,1] ..7; x[b,2] ..0"; got != want {
			t.Errorf("%s gives %s", data, got)
		}
	}
}

func TestParameterData(t *testing.T) {
	const cube = "param p {1..2, 1..2, 1..2} default 0; minimize f: p[1,2,1] + 10*p[2,2,1]; data; "
	checkListings(t, map[string]string{
		cube + "param p := [*,2,*] : 1 2 := 1 3 0 2 4 0;":                           "min f: 43",
		cube + "param p := [*,*,1] (tr) : 1 2 := 2 3 4;":                            "min f: 43",
		cube + "param p : 1 := 1 2 3 2 2 4;":                                        "min f: 43",
		"param u; param l; var x >= l <= u; data; param : l u := -Infinity 1e2;":    "x ..100",
		"param s symbolic in {'a', 'b'}; var x {{s}}; data; param s := b;":          "x[b]",
		"param p {i in 1..2} default i, >= i; minimize f: p[2]; data; param p 1 9;": "min f: 2",
	})
}
