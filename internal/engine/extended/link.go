package extended

// Link ties the public type of a form to the form. That type embeds it under an
// unexported name, so it shows users nothing and the engine everything.
type Link struct{ linked *Form }

// NewLink returns the link to a form.
func NewLink(form *Form) Link { return Link{form} }

func (l Link) form() *Form { return l.linked }

// Of returns the form behind a value that embeds a Link.
func Of(public interface{ form() *Form }) *Form { return public.form() }
