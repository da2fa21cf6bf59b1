//go:build !linux

package process

func forgetOwnPeak() {}

func limitMemory(int, uint64) {}
