package server

import "testing"

func TestUsersTextStaysText(t *testing.T) {
	m := markup{markdown: true}
	for _, c := range []struct{ got, want string }{
		{m.code("a[*] < b"), "`a[*] < b`"},
		{m.code("c == '`'\n"), "`` c == '`'  ``"},
		{m.prose("<b> `a[*]` [x](y)"), "\\<b\\> `a[*]` \\[x\\](y)"},
		{m.prose("stray ` *x*"), "stray \\` \\*x\\*"},
		{markup{}.code("a[*]"), "a[*]"},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}
