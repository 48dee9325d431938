//go:build !unix

package stamp

func touched(string) int64 { return 0 }
