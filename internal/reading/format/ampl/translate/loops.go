package translate

import "github.com/pareto-minlp/pareto/internal/reading/format/ampl/tuples"

// each calls visit with the dummies set to each member in turn.
func (x *indexing) each(visit func()) {
	x.loop(x.entries, true, func() bool {
		visit()
		return true
	})
}

// while is like each, but stops if visit returns false. It reports whether it got to the end.
func (x *indexing) while(visit func() bool) bool { return x.loop(x.entries, false, visit) }

// loop pays in advance if it is to run to its end, so that an absurd one fails at once.
func (x *indexing) loop(entries []entry, exhaustive bool, visit func() bool) bool {
	if len(entries) == 0 {
		return x.condition != nil && !x.condition() || visit()
	}
	e := &entries[0]
	set := e.set.members()
	count, slice := set.Len(), []int32(nil)
	if e.sliced != 0 {
		slice = x.slice(e, set)
		count = len(slice)
	}
	if exhaustive {
		x.t.spend(x.at, int(min(float64(count)*float64(e.cost), float64(x.t.budget+1))))
	}
	for i := range count {
		if !exhaustive {
			x.t.spend(x.at, e.cost)
		}
		position := i
		if slice != nil {
			position = int(slice[i])
		}
		for k, d := range e.dummies {
			if d != nil {
				d.value = set.Component(position, k)
			}
		}
		if !x.loop(entries[1:], exhaustive, visit) {
			return false
		}
	}
	return true
}

func (x *indexing) slice(e *entry, set *tuples.Set) []int32 {
	if !set.Sliced(e.sliced) {
		x.t.spend(x.at, 2*storeSteps*set.Len())
	}
	key := x.t.push(e.key)
	defer x.t.pop(key)
	return set.Slice(e.sliced, key)
}

// bind sets the dummies to a member.
func (x *indexing) bind(member []atom) {
	for k, d := range x.dummies {
		d.value = member[k]
	}
}

// current returns the member that the dummies are set to, in the given storage.
func (x *indexing) current(storage []atom) []atom {
	storage = storage[:0]
	for _, d := range x.dummies {
		storage = append(storage, d.value)
	}
	return storage
}

// contains tests a tuple without listing the members, and leaves the dummies set to it.
func (x *indexing) contains(member []atom) bool {
	t := x.t
	t.spend(x.at, x.testCost)
	x.bind(member)
	for _, e := range x.entries {
		key := t.push(e.key)
		unused, base, found := key, len(t.stack), true
		for k, d := range e.dummies {
			var value atom
			if d != nil {
				value = d.value
			}
			if e.sliced&(1<<k) != 0 {
				found = found && (d == nil || value == unused[0])
				value, unused = unused[0], unused[1:]
			}
			t.stack = append(t.stack, value)
		}
		found = found && e.set.contains(t.stack[base:])
		t.stack = t.stack[:base-len(key)]
		if !found {
			return false
		}
	}
	return x.condition == nil || x.condition()
}

// members lists the members.
func (x *indexing) members() *tuples.Set {
	if len(x.entries) == 1 && x.condition == nil && x.entries[0].sliced == 0 {
		return x.entries[0].set.members()
	}
	set := tuples.NewSet(len(x.dummies))
	var member []atom
	x.each(func() {
		member = x.current(member)
		x.t.grow(x.at, set.Len(), len(member))
		set.Append(member)
	})
	return set
}
