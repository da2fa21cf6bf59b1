-- Open this dataset with: duckdb -init views.sql
CREATE OR REPLACE VIEW systems AS FROM 'systems/*.parquet';
CREATE OR REPLACE VIEW cones AS FROM 'cones/*.parquet';
CREATE OR REPLACE VIEW monomials AS FROM 'monomials/*.parquet';
