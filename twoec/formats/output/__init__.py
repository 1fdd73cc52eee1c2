"""Tables of results, and the writers of rows as text: edge lists, CSV and TSV."""
