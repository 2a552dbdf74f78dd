-- Twelve hexadecimal digits that tell names apart.
create or replace function temporalsql._short_hash(whole text) returns text
language sql stable
return left(encode(sha256(convert_to(whole, 'UTF8')), 'hex'), 12);
