// Package dataset keeps the folder of Parquet files that a run leaves.
//
//	manifest.json                 the job and the options; see Manifest
//	views.sql
//	parts/PART.json               the files of one part, with sizes, checksums and rows; see Part
//	systems/PART.parquet
//	cones/PART-K.parquet
//	monomials/PART-K.parquet
//	points/PART-K.parquet         only where a list of points is emitted
//	TABLE/empty.parquet           no rows; stands in while a table has no other file
//	checkpoints/ID/               of a system that is not finished; see package checkpoint
//	locks/
//
// A part holds every row of some systems, and is the unit that a crash keeps or loses. Its files
// are written and synced under names that end in .tmp. Then its record and its other tables' files
// get their names, and those folders are synced. Renaming its one systems file commits it. So a
// system's row never appears before its other rows, and whatever belongs to no committed part can
// be removed.
//
// Systems that are not ok have parts of their own, which a retry can drop without touching others.
//
// A part's name starts with its shard. A run reads and removes only the files of shards that
// overlap its own, and locks make sure that none of those is being written.
package dataset
