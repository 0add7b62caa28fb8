package syntax

// Expr is an expression of any type: a number, string, condition, tuple or set.
type Expr interface{ At() Position }

// The expressions. An operation has the position of its operator, and of two
// spellings the first: ^ **, = ==, <> !=, and &&, or ||, not !.
type (
	// Number is a literal number or Infinity.
	Number struct {
		Position
		Value float64
	}
	// String is a quoted string.
	String struct {
		Position
		Text string
	}
	// Reference is Name[Subscripts].Suffix.
	Reference struct {
		Position
		Name       string
		Subscripts []Expr
		Suffix     string
	}
	// Call is Function(Arguments).
	Call struct {
		Position
		Function  string
		Arguments []Expr
	}
	// Sum adds and subtracts. It is flat, for it may have a million terms. A
	// sign before an operand makes a Sum of one term.
	Sum struct {
		Position
		Terms []Summand
	}
	// Binary is Left Operator Right.
	Binary struct {
		Position
		Operator    string
		Left, Right Expr
	}
	// Not negates a condition.
	Not struct {
		Position
		Operand Expr
	}
	// Conditional is if Condition then Then else Else. Else may be nil. An implication is one between conditions.
	Conditional struct {
		Position
		Condition, Then, Else Expr
	}
	// Tuple is two or more expressions in parentheses.
	Tuple struct {
		Position
		Components []Expr
	}
	// Range is From .. To by Step. Step may be nil.
	Range struct {
		Position
		From, To, Step Expr
	}
	// Interval is interval[Lower, Upper] or integer[Lower, Upper], with a
	// parenthesis at an open end.
	Interval struct {
		Position
		Lower, Upper                  Expr
		OpenLower, OpenUpper, Integer bool
	}
	// Braces is {Entries: Condition}: a list of members or an indexing
	// expression, which only the types of the entries tell apart.
	Braces struct {
		Position
		Entries   []Entry
		Condition Expr
	}
	// Iterated is sum, prod, min, max, forall, exists, setof, union or inter
	// of Operand over an indexing expression.
	Iterated struct {
		Position
		Operator string
		Over     *Braces
		Operand  Expr
	}
	// Piecewise is <<Breakpoints; Slopes>> (Argument, Zero). Zero may be nil.
	Piecewise struct {
		Position
		Breakpoints, Slopes []Item
		Argument, Zero      Expr
	}
)

// Item is a value, or one for each member of Over if that is not nil.
type Item struct {
	Over  *Braces
	Value Expr
}

// Summand is Sign*Operand, where the sign is 1 or -1.
type Summand struct {
	Sign    float64
	Operand Expr
}

// Entry is "Pattern in Value", or Value alone.
type Entry struct {
	Pattern []Expr
	Value   Expr
}

// NameAlias starts an alias that gives the name by which a variable, constraint
// or objective goes outside the file, which need not be legal within it.
const NameAlias = "name="

// Statement is one of the types below.
type Statement interface{ At() Position }

// Header is what all declarations start with. Over may be nil.
type Header struct {
	Position
	Name, Alias string
	Over        *Braces
	// Suffixes are the phrases "suffix name value", with the name as their keyword.
	Suffixes []Attribute
}

// Attribute is a phrase of a declaration, such as "integer" or ">= 0".
type Attribute struct {
	Position
	Keyword string
	Value   Expr
}

// Coefficient is a coeff, obj, from or to phrase, as Keyword says. It puts a variable into
// the row Target, or into one for each member of Over if that is not nil.
type Coefficient struct {
	Position
	Keyword string
	Over    *Braces
	Target  *Reference
	Value   Expr
}

// The names for what later declarations put into a row. In a node, that is the flow in less the flow out.
const (
	ToCome = "to_come"
	NetIn  = "net_in"
	NetOut = "net_out"
)

// The statements.
type (
	// Declaration introduces a set, param, var or arc, as Keyword says.
	Declaration struct {
		Header
		Keyword      string
		Attributes   []Attribute
		Coefficients []Coefficient
		// AfterSolve marks a set or param that serves only to report the solution.
		AfterSolve bool
	}
	// Constraint relates two or three Sides by <=, >= or =. A logical one has no Relation, and its condition as the only side.
	// A node without Sides is balanced.
	Constraint struct {
		Header
		IsNode   bool
		Relation string
		Sides    []Expr
	}
	// Objective is a minimize or maximize statement.
	Objective struct {
		Header
		Maximize bool
		// Body is nil if all of it is to come.
		Body Expr
	}
	// Check asserts a condition on the data for each member of the indexing
	// expressions Over: those of the for loops around it, and its own.
	Check struct {
		Position
		Over      []*Braces
		Condition Expr
	}
	// Assignment is a let or fix command, as Keyword says. Over may be nil.
	Assignment struct {
		Position
		Keyword string
		Over    *Braces
		Target  *Reference
		Value   Expr
	}
	// SuffixDeclaration introduces a suffix.
	SuffixDeclaration struct {
		Position
		Name string
	}
	// Data is a set, param or var statement of a data section. Its receiver
	// must consume Tokens up to, but not including, the semicolon.
	Data struct {
		Position
		Keyword string
		Tokens  *Scanner
	}
)
