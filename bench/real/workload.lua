-- Exercises the compiler, the interpreter, the collector and the standard library.
local state = 1
local function draw(limit)
  state = (state * 1664525 + 1013904223) % 2 ^ 32 // 1 | 0
  return (state >> 8) % limit + 1
end
local function show(name, text)
  local sum = 0
  for i = 1, #text do sum = sum * 1000003 + text:byte(i) end
  print(name, #text, ("%016x"):format(sum))
end

local words = {}
for i = 1, 40000 do
  local letters = {}
  for k = 1, draw(9) do letters[k] = string.char(96 + draw(12)) end
  words[i] = table.concat(letters)
end
local text = table.concat(words, " ")
show("case", text:upper():reverse():lower():rep(2, "|"))
show("gsub", (text:gsub("(%a)(%a-)%f[%A]", "%2%1ay"):gsub("%bab", string.upper)))
print("find", text:find("abc ", 1000, true), text:match("(k+l+)()", -5000))

local counts, keys = {}, {}
for word in text:gmatch("%a+") do counts[word] = (counts[word] or 0) + 1 end
for word in pairs(counts) do keys[#keys + 1] = word end
table.sort(keys, function(a, b) return counts[a] > counts[b] or counts[a] == counts[b] and a < b end)
for _ = 1, 200 do table.insert(keys, draw(#keys), table.remove(keys, draw(#keys))) end
show("tables", table.concat(table.move(keys, 1, 5000, 300), ","))

local numbers = {}
for i = 1, 5000 do
  local x, d = draw(1 << 20) - (1 << 19), draw(50) - 51
  local packed = string.pack(">i3<ds2z", x, x / d, words[i], words[i + 1])
  numbers[i] = ("%q %d %d %.10g %a %s"):format(
    packed, x // d, x % d, math.sin(x) * d, tonumber(x .. ".5e-2"), tonumber(words[i], 36))
  assert(select(2, string.unpack(">i3<d", packed)) == x / d)
end
show("numbers", table.concat(numbers))

local points = {}
for i = 1, 3000 do points[i] = utf8.char(draw(0xd000), 0x10000 + draw(0xffff)) end
local wide = table.concat(points)
print("utf8", utf8.len(wide), utf8.offset(wide, -700), utf8.codepoint(wide, 1, 12))

local function tree(depth)
  return depth == 0 and {} or {tree(depth - 1), tree(depth - 1)}
end
local function walk(node, depth)
  coroutine.yield(depth)
  for _, child in ipairs(node) do walk(child, depth + 1) end
end
for _, mode in ipairs {"incremental", "generational"} do
  collectgarbage(mode)
  local weak, total = setmetatable({}, {__mode = "k"}), 0
  for round = 1, 12 do
    local root = tree(round)
    weak[root] = round
    for depth in coroutine.wrap(function() walk(root, 0) end) do total = total + depth end
  end
  collectgarbage()
  print(mode, total, next(weak))
end

local lines = {"local a, b = ...", "local t = {}"}
for i = 1, 2000 do
  lines[#lines + 1] = ("if a %% %d < b then a = a ~ %d << 3 else t[#t + 1] = '%s' end"):format(
    draw(90), draw(1 << 30), words[i])
end
lines[#lines + 1] = "return a .. table.concat(t)"
local dumped = string.dump(assert(load(table.concat(lines, "\n"))), true)
show("bytecode", dumped)
show("loaded", assert(load(dumped))(12345, 20))
print(pcall(string.rep, "x", -1), select(2, load("x = = 1")), select(2, pcall(math.tointeger)))
