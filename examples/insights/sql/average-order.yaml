kind: sql
name: Average order
sql_file: average-order.sql
display: number
