// Runs the SQL file named on the command line in a fresh database, and prints every row.
#include <sqlite3.h>
#include <stdio.h>

static int print_row(void *unused, int columns, char **values, char **names) {
  (void)unused, (void)names;
  for (int i = 0; i < columns; i++) printf("%s|", values[i] ? values[i] : "NULL");
  return puts("") < 0;
}

int main(int argc, char **argv) {
  static char script[1 << 16];
  FILE *file = argc == 2 ? fopen(argv[1], "r") : NULL;
  if (!file || !fread(script, 1, sizeof script - 1, file)) {
    fputs("usage: sqlite SCRIPT\n", stderr);
    return 1;
  }
  sqlite3 *database;
  // The empty name gives a temporary file, so the pager and the journal do real work.
  if (sqlite3_open("", &database) || sqlite3_exec(database, script, print_row, NULL, NULL)) {
    fprintf(stderr, "%s\n", sqlite3_errmsg(database));
    return 1;
  }
  return sqlite3_close(database);
}
