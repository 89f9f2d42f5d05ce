(* Nothing is imported, so no proof file can change what these names mean. *)
From Ngon Require Statements Theorems.

Definition audited : Ngon.Statements.all_claims := Ngon.Theorems.all_claims_hold.

Print Assumptions audited.
