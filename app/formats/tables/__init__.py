"""Workbooks and CSV, whose tables `schema` describes and whose values `cells` spells.

In: `files_in`, then `layout`, then `rows`, then `tables_in`. Out: `tables_out`, then `files_out`.
"""
