"""What all apps share: records and their history, rights, base pages, forms, tables, units and charts."""
