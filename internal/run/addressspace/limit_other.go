//go:build !linux

package addressspace

func left() (bytes int64, limited bool) { return 0, false }

func forbidReservation() (restore func()) { return nil }
