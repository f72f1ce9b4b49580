//! The two macros that declare keys.

/// Defines a struct of keys, with the functions `description()` and `read(table, further arguments)`. The module's
/// documentation has an example.
macro_rules! keys {
    (
        $(#[doc = $doc:literal])*
        $visibility:vis struct $name:ident $(($table:pat_param $(, $argument:ident: $argument_type:ty)*))? {$(
            $(#[doc = $key_doc:literal])*
            $(#[serde($($serde:tt)*)])?
            $key_visibility:vis $key:ident: $type:ty = $declaration:expr $(, |$usual:pat_param| $rule:expr)?;
        )*}
    ) => {
        $(#[doc = $doc])*
        #[derive(Clone, serde::Serialize)]
        $visibility struct $name {$(
            $(#[doc = $key_doc])*
            $(#[serde($($serde)*)])?
            $key_visibility $key: $type,
        )*}

        impl $name {
            pub fn description() -> $crate::keys::Description {
                let keys: &[Vec<$crate::keys::Key>] = &[$(
                    $crate::keys::Declaration::<$type>::describe($declaration, stringify!($key), concat!($($key_doc),*))
                ),*];
                $crate::keys::Description::new(concat!($($doc),*), keys.concat())
            }

            pub fn read(
                _table: &$crate::keys::Table $($(, $argument: $argument_type)*)?
            ) -> Result<Self, $crate::keys::Fault> {
                $(let $table = _table;)?
                $(
                    let declaration = $declaration;
                    let $key = match $crate::keys::Declaration::<$type>::given(&declaration, _table, stringify!($key))? {
                        Some(given) => given,
                        None => {
                            #[allow(clippy::let_unit_value)]
                            let value = $crate::keys::Declaration::<$type>::usual(declaration, _table, stringify!($key))?;
                            $(
                                let $usual = value;
                                let value = $rule;
                            )?
                            value
                        }
                    };
                )*
                Ok(Self { $($key),* })
            }
        }
    };
}

/// Defines the choices for a table whose first key decides what the others are. `$names` is the type of that key, and
/// `$name` holds the further keys of the choice, which must implement the trait.
macro_rules! variants {
    (
        $(#[doc = $doc:literal])*
        pub enum $name:ident: $trait:ident, chosen by $names:ident { $($variant:ident($type:ty),)* }
    ) => {
        $(#[doc = $doc])*
        #[derive(Clone, serde::Serialize)]
        #[serde(untagged)]
        // A card has only a few of them.
        #[allow(clippy::large_enum_variant)]
        pub enum $name { $($variant($type)),* }

        #[derive(Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "kebab-case")]
        pub enum $names { $($variant),* }

        impl $names {
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            pub fn description(self) -> $crate::keys::Description {
                match self { $(Self::$variant => <$type>::description()),* }
            }

            pub fn read(self, table: &$crate::keys::Table) -> Result<$name, $crate::keys::Fault> {
                match self { $(Self::$variant => <$type>::read(table).map($name::$variant)),* }
            }
        }

        impl std::ops::Deref for $name {
            type Target = dyn $trait;

            fn deref(&self) -> &Self::Target {
                match self { $(Self::$variant(keys) => keys),* }
            }
        }
    };
}

pub(crate) use {keys, variants};
