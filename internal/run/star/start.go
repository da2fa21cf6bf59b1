package star

import "github.com/polyomega/polyomega/internal/run/addressspace"

func init() { addressspace.Settle() }
