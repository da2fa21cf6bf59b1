// Package addressspace deals with a limit on the process's address space, as ulimit -v sets on many
// clusters. Go dies when the kernel refuses it memory, so the work has to stop before that.
//
// Starlark, as it starts, reserves 4 GB for its small integers and logs a warning if it cannot. Under a
// limit either is unwelcome. So this package, which starts first since its path sorts first and it needs
// nothing that Starlark does not, makes that reservation fail in silence. Settle then undoes the means.
package addressspace

import (
	"io"
	"log"
)

var settle = func() {}

func init() {
	if restore := forbidReservation(); restore != nil {
		output := log.Writer()
		log.SetOutput(io.Discard)
		settle = func() {
			log.SetOutput(output)
			restore()
		}
	}
}

// Settle must be called from the init of the package that imports Starlark.
func Settle() { settle() }

// Room returns how much memory the work may take, and false if there is no limit. That is half of the
// addresses left, since Go gives none back and a growing table leaves holes behind.
func Room() (bytes int64, limited bool) {
	left, limited := left()
	return left / 2, limited
}
