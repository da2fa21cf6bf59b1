// Package polyomega answers questions on one linear Diophantine system, exactly.
//
// A [System] comes from [Parse] or [New], and each of its methods asks one question. All are safe for
// concurrent use, stop when their context does and then return its cause, and neither panic nor print.
// Nothing that goes in or comes out is shared with the System.
//
// To turn a whole family of systems into a dataset, use package pipeline.
package polyomega
