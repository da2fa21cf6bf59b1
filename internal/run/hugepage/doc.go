// Package hugepage asks Linux to back the first megabytes of Go's heap with huge pages; importing it is
// enough. In a virtual machine a page fault costs as much as solving a small system, and a huge page
// saves 511 of them. The package needs so few others that it is initialized before most libraries,
// which then gain too.
package hugepage
