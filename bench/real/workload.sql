-- Exercises the planner, the b-trees, the sorter, the pager and the built-in functions.
PRAGMA cache_size = 50;
PRAGMA auto_vacuum = FULL;
PRAGMA foreign_keys = ON;
CREATE TABLE shop(id INTEGER PRIMARY KEY, name TEXT COLLATE NOCASE UNIQUE, region INT);
CREATE TABLE sale(
  id INTEGER PRIMARY KEY, shop INT REFERENCES shop ON DELETE CASCADE,
  day TEXT, amount REAL, note TEXT);
CREATE TABLE audit(sale INT, change REAL, PRIMARY KEY(sale, change)) WITHOUT ROWID;
CREATE TRIGGER changed AFTER UPDATE OF amount ON sale BEGIN
  INSERT OR IGNORE INTO audit VALUES(new.id, new.amount - old.amount);
END;

BEGIN;
WITH RECURSIVE n(i) AS (VALUES(1) UNION ALL SELECT i + 1 FROM n WHERE i < 300)
INSERT INTO shop SELECT i, printf('Shop %c%04x', char(65 + i % 26), i * 7919), i % 11 FROM n;
WITH RECURSIVE n(i, r) AS (
  VALUES(1, 1) UNION ALL SELECT i + 1, (r * 1664525 + 1013904223) % 4294967296 FROM n WHERE i < 60000)
INSERT INTO sale SELECT i, 1 + (r >> 8) % 300, date('2020-01-01', ((r >> 4) % 1500) || ' days'),
  (r >> 10) % 100000 / 100.0,
  printf('w%d é%x %.*c', r % 97, r % 4099, CASE i % 500 WHEN 0 THEN 9000 ELSE r % 30 END, 'z')
FROM n;
COMMIT;
CREATE INDEX by_shop ON sale(shop, day DESC);
CREATE INDEX by_note ON sale(substr(note, 1, 8)) WHERE amount > 500;
ANALYZE;

SELECT region, strftime('%Y', day), count(*), round(sum(amount), 2), min(name), max(note)
FROM sale JOIN shop ON shop.id = sale.shop GROUP BY 1, 2 HAVING count(DISTINCT day) > 3;
SELECT id, rank() OVER w, avg(amount) OVER (w ROWS 5 PRECEDING), lag(day, 2) OVER w
FROM sale WINDOW w AS (PARTITION BY shop ORDER BY amount, id) ORDER BY day, id LIMIT 300;
SELECT count(*) FROM sale WHERE note LIKE 'W1_ %f%zz' OR note GLOB 'w[2-4]*é?a*';
SELECT hex(upper(note)), instr(note, 'é'), replace(trim(note, 'wz'), '1', '--'), quote(amount)
FROM sale WHERE id % 499 = 1;
SELECT shop FROM sale WHERE amount > 999 INTERSECT SELECT id FROM shop WHERE region IN (1, 3, 7);
SELECT name, (SELECT group_concat(id) FROM sale WHERE shop = shop.id AND amount < 9)
FROM shop ORDER BY name DESC LIMIT 60;
SELECT fullkey, atom FROM json_tree((
  SELECT jsonb_group_array(json_object('day', day, 'both', json_array(amount, note)))
  FROM sale WHERE id < 80));

SAVEPOINT undone;
DELETE FROM sale WHERE id % 3 = 0;
ROLLBACK TO undone;
RELEASE undone;
UPDATE sale SET amount = amount * 1.5, note = note || day WHERE id % 7 = 0;
DELETE FROM shop WHERE region = 4;
ALTER TABLE sale RENAME COLUMN amount TO price;
VACUUM;
SELECT count(*), total(price), sum(length(note)), (SELECT total(change) FROM audit) FROM sale;

CREATE VIRTUAL TABLE words USING fts5(note);
INSERT INTO words(rowid, note) SELECT id, note FROM sale WHERE id < 20000;
SELECT rowid, highlight(words, 0, '[', ']') FROM words('w4* AND ea*') ORDER BY rank, rowid LIMIT 50;
CREATE VIRTUAL TABLE boxes USING rtree(id, left, right, low, high);
INSERT INTO boxes SELECT id, price, price + 9, shop, shop + 2 FROM sale WHERE id < 8000;
SELECT count(*), sum(id) FROM boxes WHERE left > 100 AND right < 400 AND low < 77;
PRAGMA integrity_check;
