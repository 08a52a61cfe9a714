namespace Epident.Tidy;

/// <summary>Places each row of a long table in a grid, whose rows and columns come in the order first met.</summary>
internal sealed class CrossTable
{
    public CrossTable(Rows rows, string[] down, string[] across)
    {
        rows.Require([.. down, .. across]);
        var lines = rows.Partition(down).FindAll(line => line.Length > 0);
        Headings = rows.Only(down).Take([.. lines.Select(line => line[0])]);
        foreach (int[] column in rows.Partition(across).Where(column => column.Length > 0))
            Columns[rows.KeyOf(across, column[0])] = [.. Enumerable.Repeat(-1, lines.Count)];

        foreach (var (line, members) in lines.Index())
        {
            foreach (int row in members)
            {
                var heading = rows.KeyOf(across, row);
                if (Columns[heading][line] >= 0)
                    throw new InputException(
                        $"Several rows have {rows.KeyOf(down, row).And(heading).Label}. Filter or summarize them first, or name the column that tells them apart."
                    );
                Columns[heading][line] = row;
            }
        }
    }

    /// <summary>What each row of the grid stands for.</summary>
    public Rows Headings { get; }

    /// <summary>For each column of the grid, the long table's row in each cell, or −1.</summary>
    public OrderedDictionary<Key, int[]> Columns { get; } = [];
}
