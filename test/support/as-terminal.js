// Loaded with --import, this makes a command take its pipes for a terminal, so keys can be tested.
Object.assign(process.stdout, { isTTY: true, rows: 24, columns: 80 });
Object.assign(process.stdin, { isTTY: true, setRawMode: () => process.stdin });
